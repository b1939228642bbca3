import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../errors.js";
import { relativePath } from "../files/paths.js";
import { runProgram } from "../processes/program.js";
import { npm } from "../registry/npm.js";
import { detectManager } from "./detect.js";
import { NEEDS_SHELL, NPM, type PackageManager } from "./managers.js";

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

async function install(
  { name: command, add, noScripts }: PackageManager,
  specifier: string,
  cwd: string,
): Promise<void> {
  if (command === NPM.name) {
    await npm([...add, specifier], cwd, `install ${specifier}`);
    return;
  }
  const args = [...add, noScripts, specifier];
  const { status, stdout, stderr } = await runProgram(command, args, { cwd, shell: NEEDS_SHELL });
  if (status === 0) return;
  throw new EvenkeelError(
    `Cannot install ${specifier}. ${command} says:\n${(stderr || stdout.toString()).trim()}`,
  );
}
