export * from "../2.1/config.js";
