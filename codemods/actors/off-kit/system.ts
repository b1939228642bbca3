import type { Node } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { fileNameOf } from "../packages.js";
import { system as systemAt } from "../scope.js";
import { isSystemModule, needsKitSystem } from "../system-module.js";

/** The system's own module is the last to leave the kit, and then starts a system itself. */
export function system(site: Node, tools: Tools): Piece | undefined {
  if (!isSystemModule(fileNameOf(site, tools), tools)) return systemAt(site, tools);
  if (!needsKitSystem(site, tools)) return tools.code`${tools.importName("ActorSystem")}.create()`;
  tools.report(site, "Once all else is off the kit, make this `ActorSystem.create()`.");
  return undefined;
}
