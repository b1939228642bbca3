export * from "../2.1/stm.js";
