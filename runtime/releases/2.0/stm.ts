export { TArray, TMap } from "../2.1/stm/collections.js";
export { Ref, type RefView } from "../2.1/stm/ref.js";
export { atomic, type Transaction } from "../2.1/stm/transaction.js";
