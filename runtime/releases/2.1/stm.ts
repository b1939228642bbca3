export { Agent } from "../../features/stm/agent.js";
export { TArray, TMap, TSet } from "../../features/stm/collections.js";
export { Ref, type RefView } from "../../features/stm/ref.js";
export { atomic, type Transaction } from "../../features/stm/transaction.js";
