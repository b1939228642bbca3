export * from "../2.1/index.js";
export { CoordinatedShutdown } from "./shutdown.js";
export { ActorSystem } from "./system.js";
