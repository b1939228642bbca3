import { printPath } from "../../../hocon/syntax.js";
import type { Settings } from "./settings.js";

interface Entry {
  readonly pattern: readonly string[];
  readonly settings: Settings;
}

/** The section `actors.actor.deployment`, whose keys are paths below `/user`. */
export class Deployments {
  readonly entries: readonly Entry[];

  constructor(config: Settings) {
    const section = config.getConfig("actors.actor.deployment");
    const entries = section.keys().map((key) => ({
      pattern: key.split("/").filter(Boolean),
      settings: section.getConfig(printPath([key])),
    }));
    const vagueness = ({ pattern }: Entry): string => pattern.map(rankOf).join("");
    this.entries = entries.toSorted((a, b) => vagueness(a).localeCompare(vagueness(b)));
  }

  /** The most exact entry for a path. `*` stands for one name, and a last `**` for any number. */
  at([guardian, ...names]: readonly string[]): Settings | undefined {
    if (guardian !== "user") return undefined;
    return this.entries.find(({ pattern }) => {
      const isOpen = pattern.at(-1) === "**";
      if (isOpen ? names.length < pattern.length : names.length !== pattern.length) return false;
      return pattern.every((part, index) => part === names[index] || rankOf(part) > 0);
    })?.settings;
  }
}

function rankOf(part: string): number {
  return ["*", "**"].indexOf(part) + 1;
}
