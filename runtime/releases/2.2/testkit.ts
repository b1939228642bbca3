export * from "../2.1/testkit.js";
