import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../errors.js";
import { relativePath } from "../files/paths.js";
import { runProgram } from "../processes/program.js";
import { npm } from "../registry/npm.js";
import { type DetectedManager, detectManager } from "./detect.js";

export interface Vendored {
  /** The files that were not there before, relative to the project. */
  readonly created: readonly string[];
  /** The package manager that installed it. */
  readonly manager: string;
}

/**
 * Copies a tarball into the project's `vendor/`, and adds it as a dependency with the project's
 * package manager. No script runs. If that fails, the files that were added are removed again.
 */
export async function vendor(name: string, tarball: string, project: string): Promise<Vendored> {
  const manifest = path.join(project, "package.json");
  const copy = path.join(project, "vendor", path.basename(tarball));
  const added = [manifest, path.dirname(copy), copy].filter((each) => !fs.existsSync(each));
  const manager = await detectManager(project);
  const file = relativePath(project, copy);
  try {
    if (added.includes(manifest)) {
      fs.writeFileSync(manifest, `${JSON.stringify({ private: true, type: "module" }, null, 2)}\n`);
    }
    fs.mkdirSync(path.dirname(copy), { recursive: true });
    fs.copyFileSync(tarball, copy);
    await install(manager, `${name}@file:${file}`, project);
  } catch (error) {
    for (const each of added) fs.rmSync(each, { recursive: true, force: true });
    throw error;
  }
  const created = [manifest, copy].filter((each) => added.includes(each));
  return { created: created.map((each) => relativePath(project, each)), manager: manager.name };
}

const ADD: Readonly<Record<string, readonly string[]>> = {
  pnpm: ["add", "--ignore-scripts", "--ignore-workspace-root-check"],
  yarn: ["add", "--ignore-scripts", "--ignore-workspace-root-check"],
  "yarn@berry": ["add", "--mode=skip-build"],
  bun: ["add", "--ignore-scripts"],
};

async function install(
  { name: command, agent }: DetectedManager,
  specifier: string,
  cwd: string,
): Promise<void> {
  const args = ADD[agent] ?? ADD[command];
  if (!args) {
    await npm(["install", "--save", specifier], cwd, `install ${specifier}`);
    return;
  }
  // On Windows these are batch files, which only a shell starts.
  const shell = process.platform === "win32";
  const { status, stdout, stderr } = await runProgram(command, [...args, specifier], {
    cwd,
    shell,
  });
  if (status === 0) return;
  throw new EvenkeelError(
    `Cannot install ${specifier}. ${command} says:\n${(stderr || stdout.toString()).trim()}`,
  );
}
