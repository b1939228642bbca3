export { Agent } from "./stm/agent.js";
export { TArray, TMap, TSet } from "./stm/collections.js";
export { Ref, type RefView } from "./stm/ref.js";
export { atomic, type Transaction } from "./stm/transaction.js";
