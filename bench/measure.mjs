// What the toolkit's benchmarks share: timing a whole process.

import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";

export const CLI = path.join(import.meta.dirname, "../dist/cli/main.js");

export const inPackage = (name, file) =>
  path.join(path.dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)), file);

export const scratchFolder = (name) =>
  path.join(fs.realpathSync(os.tmpdir()), `evenkeel-bench-${name}`);

/** Installs packages into a folder, unless an earlier run has. */
export function installOnce(folder, dependencies) {
  fs.mkdirSync(folder, { recursive: true });
  const manifest = JSON.stringify({ type: "module", dependencies });
  fs.writeFileSync(path.join(folder, "package.json"), manifest);
  if (fs.existsSync(path.join(folder, "package-lock.json"))) return;
  const flags = ["--legacy-peer-deps", "--ignore-scripts", "--no-audit", "--no-fund"];
  execFileSync("npm", ["install", ...flags], { cwd: folder, stdio: ["ignore", 2, 2] });
}

/** Runs Node with the arguments. A run that passes its `timeout` has no status. */
export function timed(args, { env = {}, ...options } = {}) {
  // Node reads extra certificates as it starts, which would flatter every ratio to a bare start.
  const environment = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env };
  const start = performance.now();
  const run = spawnSync(process.execPath, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    killSignal: "SIGKILL",
    env: environment,
    ...options,
  });
  return { ...run, seconds: (performance.now() - start) / 1000 };
}

/** Runs the command, and notes its peak memory too. */
export function evenkeel(args, options) {
  const probe = path.join(import.meta.dirname, "peak-memory.cjs");
  const run = timed(["--require", probe, CLI, ...args], options);
  // A comparison that is cut short exits with 2, and has a result all the same.
  if (run.status !== 0 && run.status !== 1 && run.stdout === "")
    throw new Error(`${args.join(" ")}: ${run.stderr}`);
  return { ...run, megabytes: Number(run.stderr.trim().split("\n").at(-1)) / 1024 };
}

/** Runs the contenders in turns, and gives the last run of each with its median time. */
export function race(contenders, runs) {
  const rounds = Array.from({ length: runs }, () => contenders.map((contender) => contender()));
  return contenders.map((_, index) => ({
    ...rounds.at(-1)[index],
    seconds: median(rounds.map((round) => round[index].seconds)),
  }));
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
