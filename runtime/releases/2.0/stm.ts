export { TArray, TMap } from "../../features/stm/collections.js";
export { Ref, type RefView } from "../../features/stm/ref.js";
export { atomic, type Transaction } from "../../features/stm/transaction.js";
