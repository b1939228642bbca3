import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { extract } from "tar";
import { linkTo } from "../../../base/files/disk.js";
import { carriedRelease } from "../../../base/registry/carried.js";
import { type Files, ROOT, temporaryFolder } from "../../support/files.js";

export const ACTORS = "@evenkeel/actors";

const compilerOptions = {
  strict: true,
  target: "es2023",
  module: "nodenext",
  types: ["node"],
  outDir: "out",
  rootDir: ".",
};

/** A temporary ES module project with a release in it. Its TypeScript compiles to `out/`. */
export function projectWith(version: string, files: Files = {}) {
  const folder = temporaryFolder({
    "package.json": JSON.stringify({ private: true, type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    ...files,
  });
  installRelease(folder, version);
  linkTo(
    path.join(ROOT, "node_modules/@types/node"),
    path.join(folder, "node_modules/@types/node"),
  );
  return folder;
}

/** Unpacks a release into `node_modules`, in place of any that is there. It runs no npm. */
export function installRelease(folder: string, version: string, name = ACTORS) {
  const cwd = path.join(folder, "node_modules", name);
  fs.rmSync(cwd, { recursive: true, force: true });
  fs.mkdirSync(cwd, { recursive: true });
  extract({ file: carriedRelease(ACTORS, version).tarball, cwd, strip: 1, sync: true });
  return cwd;
}

/** Compiles with the native `tsc`, and gives its errors, one a line. */
export async function compile(folder: string, ...flags: string[]) {
  const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = await node(folder, [tsc, "--pretty", "false", ...flags]);
  return (stdout + stderr).split("\n").filter((line) => /^\S/.test(line));
}

/** Runs Node to its end. A program that does not end by itself is killed, and has no status. */
export function node(cwd: string, args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    timeout: 50_000,
  });
  let stdout = "";
  let stderr = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on("close", (status) => resolve({ status, stdout, stderr })),
  );
}

/** The files of a folder under `fixtures/`. */
export function fixture(name: string): Files {
  const folder = path.join(ROOT, "fixtures", name);
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter((file) => fs.statSync(path.join(folder, file)).isFile());
  return Object.fromEntries(files.map((file) => [file, fs.readFileSync(path.join(folder, file))]));
}

/** The TypeScript blocks of a page under `docs/actors/`. */
export function samplesOf(page: string) {
  const text = fs.readFileSync(path.join(ROOT, "docs/actors", page), "utf8");
  return [...text.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);
}
