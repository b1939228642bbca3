import fs from "node:fs";
import path from "node:path";
import { upwards } from "../../base/files/disk.js";
import { isRecord, readJson } from "../../base/files/json.js";
import { relativePath } from "../../base/files/paths.js";

/** The commands that a person or a workflow types, with the project's package manager. */
export interface PackageManager {
  /** The folder of the lockfile. */
  readonly root: string;
  readonly install: readonly string[];
  /** Adds a dev dependency. */
  readonly add: string;
  /** Runs the project's own evenkeel, and never looks for one in a registry. */
  readonly run: string;
  readonly build: string;
}

export function packageManagerOf(folder: string): PackageManager {
  for (const root of upwards(folder)) {
    if (has(root, "pnpm-lock.yaml") || has(root, "pnpm-workspace.yaml")) return pnpm(root, folder);
    if (has(root, "yarn.lock")) return yarn(root, folder);
    if (has(root, "bun.lock") || has(root, "bun.lockb")) return bun(root, folder);
    if (has(root, "package-lock.json")) return npm(root, folder, "npm ci");
  }
  return npm(folder, folder, "npm install");
}

function npm(root: string, folder: string, install: string): PackageManager {
  const run = path.posix.join(relativePath(folder, root), "node_modules/.bin/evenkeel");
  return { root, install: [install], add: "npm install --save-dev", run, build: "npm run build" };
}

function pnpm(root: string, folder: string): PackageManager {
  return {
    root,
    install: ["corepack enable", "pnpm install --frozen-lockfile"],
    add: `pnpm add --save-dev${has(folder, "pnpm-workspace.yaml") ? " -w" : ""}`,
    run: "pnpm exec evenkeel",
    build: "pnpm run build",
  };
}

function yarn(root: string, folder: string): PackageManager {
  const isClassic = !has(root, ".yarnrc.yml");
  const manifest = readJson(path.join(folder, "package.json"));
  const isWorkspace = isRecord(manifest) && manifest.workspaces !== undefined;
  return {
    root,
    install: ["corepack enable", `yarn install ${isClassic ? "--frozen-lockfile" : "--immutable"}`],
    add: `yarn add --dev${isClassic && isWorkspace ? " -W" : ""}`,
    run: `yarn ${isClassic ? "--silent " : ""}run evenkeel`,
    build: "yarn run build",
  };
}

function bun(root: string, folder: string): PackageManager {
  return {
    ...npm(root, folder, ""),
    install: ["npm install --global bun", "bun install --frozen-lockfile"],
    add: "bun add --dev",
    build: "bun run build",
  };
}

function has(folder: string, name: string): boolean {
  return fs.existsSync(path.join(folder, name));
}
