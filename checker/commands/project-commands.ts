import path from "node:path";
import { isFile } from "../../base/files/disk.js";
import { isRecord, readJson } from "../../base/files/json.js";
import { relativePath } from "../../base/files/paths.js";
import { detectManager } from "../../base/package-managers/detect.js";
import type { PackageManager } from "../../base/package-managers/managers.js";

/** The commands that a person or a workflow types in a folder, with the project's package manager. */
export interface ProjectCommands {
  /** The folder to install in. */
  readonly root: string;
  readonly install: readonly string[];
  /** Adds a dev dependency. */
  readonly add: string;
  /** Runs the project's own evenkeel, and never looks for one in a registry. */
  readonly run: string;
  readonly build: string;
}

export async function commandsFor(folder: string): Promise<ProjectCommands> {
  const manager = await detectManager(folder);
  const { name, root = folder, setup, exec, atWorkspaceRoot } = manager;
  const command = (...words: readonly string[]): string => [name, ...words].join(" ");
  const install = manager.root === undefined ? ["install"] : manager.installLocked;
  const flags = atWorkspaceRoot && isWorkspaceRoot(folder, manager) ? [atWorkspaceRoot] : [];
  const bin = path.posix.join(relativePath(folder, root), "node_modules/.bin/evenkeel");
  return {
    root,
    install: [...(setup === undefined ? [] : [setup]), command(...install)],
    add: command(...manager.addDev, ...flags),
    run: exec ? command(...exec, "evenkeel") : bin,
    build: command("run", "build"),
  };
}

function isWorkspaceRoot(folder: string, { workspaceFile }: PackageManager): boolean {
  if (workspaceFile !== undefined) return isFile(path.join(folder, workspaceFile));
  const manifest = readJson(path.join(folder, "package.json"));
  return isRecord(manifest) && manifest.workspaces !== undefined;
}
