export * from "../2.1/duration.js";
