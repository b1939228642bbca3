export * from "../../legacy/global/stm.js";
