import type { System } from "../../kernel/system.js";
import { startSystem } from "../system.js";
import { loadOldSettings } from "./settings.js";

let system: System | undefined;

/** The one system behind the API of 1.3. It starts on first use. */
export function globalSystem(): System {
  return (system ??= startSystem("default", loadOldSettings()));
}
