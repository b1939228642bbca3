// Renames an export and a member in a real tree with three tools, and prints Markdown tables.
//
//   node bench/migrate.mjs [peers|scale] [runs]
//
// The tools take turns, and each figure is the median of its runs. The first use installs the tree.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { PROJECT, changedFiles, install, reset, withRenamed } from "./migrate/tree.mjs";

const [only, runs = "3"] = process.argv.slice(2);
const here = (name) => path.join(import.meta.dirname, name);
const inPackage = (name, file) =>
  path.join(path.dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)), file);

const JOBS = {
  export: {
    entry: "Effect",
    from: "flatMap",
    to: "chain",
    declaration: "export declare const flatMap:",
  },
  member: {
    entry: "Option",
    owner: "Some",
    from: "value",
    to: "content",
    declaration: "readonly value: A;",
  },
};

const TOOLS = {
  evenkeel: ({ entry, owner, from, to }) => {
    const rename = `effect/${entry}#${owner ? `${owner}.` : ""}${from}`;
    const rules = [{ id: "rename", rename, to }];
    const migration = { package: "effect", from: "3.x", to: "4.0.0", rules };
    fs.writeFileSync(path.join(PROJECT, "migration.yaml"), JSON.stringify(migration));
    return [here("../dist/cli/main.js"), "migrate", "--rules", "migration.yaml"];
  },
  jscodeshift: ({ entry, owner = "", from, to }) => [
    inPackage("jscodeshift", "bin/jscodeshift.js"),
    `--transform=${here("migrate/jscodeshift.cjs")}`,
    "--parser=ts",
    "--extensions=ts",
    ...Object.entries({ entry, owner, from, to })
      .filter(([, value]) => value)
      .map(([key, value]) => `--${key}=${value}`),
    "src",
  ],
  "ts-morph": (job) => [here("migrate/ts-morph.mjs"), JSON.stringify(job)],
};

const REPORT_MEMORY = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

/** The shell's `times` counts the processor time of a program and of all its workers. */
function node(args) {
  const script = '"$@"; status=$?; times; exit $status';
  const options = { cwd: PROJECT, encoding: "utf8", maxBuffer: 2 ** 28 };
  return spawnSync("sh", ["-c", script, "sh", process.execPath, ...args], options);
}

function timed(tool, job, copies) {
  reset(copies);
  const isOurs = tool === "evenkeel";
  const args = [...(isOurs ? ["--import", REPORT_MEMORY] : []), ...TOOLS[tool](job)];
  const start = performance.now();
  const { status, stdout, stderr } = node(args);
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0 && !(isOurs && status === 1)) throw new Error(`${tool}: ${stderr}`);
  const [user, system] = [...lastLine(stdout).matchAll(/(\d+)m([\d.]+)s/g)].map(
    ([, minutes, rest]) => Number(minutes) * 60 + Number(rest),
  );
  return { seconds, processor: user + system, megabytes: Number(lastLine(stderr)) / 1024 };
}

const lastLine = (text) => text.trim().split("\n").at(-1);

/** Each type error by its file, its code and how many such came before. A TODO comment moves lines. */
function typeErrors() {
  const { stdout } = node([inPackage("typescript", "bin/tsc"), "--pretty", "false"]);
  const matches = [...stdout.matchAll(/^(.+)\(\d+,\d+\): error (TS\d+)/gm)];
  const errors = matches.map(([, file, code]) => `${file} ${code}`).toSorted();
  return errors.map((error, index) => `${error} ${index - errors.indexOf(error)}`);
}

const median = (samples, key) =>
  samples.map((sample) => sample[key]).toSorted((a, b) => a - b)[samples.length >> 1];

/** Wall and processor time, each with its ratio to that of the base. */
const figures = (samples, base) =>
  ["seconds", "processor"].map((key) => {
    const time = median(samples, key);
    return `${time.toFixed(1)} (${(time / median(base, key)).toFixed(1)}×)`;
  });

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function head(...columns) {
  console.log();
  row(...columns);
  row(...columns.map(() => "---"));
}

function comparePeers() {
  reset();
  const known = new Set(typeErrors());
  head("Rename", "Tool", "Seconds", "CPU seconds", "Files changed", "New type errors");
  for (const [name, job] of Object.entries(JOBS)) {
    const results = Object.keys(TOOLS).map((tool) => ({ tool, times: [] }));
    for (let run = 0; run < Number(runs); run += 1) {
      for (const result of results) {
        result.times.push(timed(result.tool, job, 1));
        result.files ??= changedFiles().length;
        result.errors ??= withRenamed(job, typeErrors).filter((each) => !known.has(each)).length;
      }
    }
    for (const { tool, times, files, errors } of results) {
      row(name, tool, ...figures(times, results[0].times), files, errors);
    }
  }
}

function compareSizes() {
  head("Rename", "Copies", "Seconds", "CPU seconds", "Peak MB");
  for (const [name, job] of Object.entries(JOBS)) {
    const sizes = [1, 10].map((copies) => ({ copies, times: [] }));
    for (let run = 0; run < Number(runs); run += 1) {
      for (const { copies, times } of sizes) times.push(timed("evenkeel", job, copies));
    }
    for (const { copies, times } of sizes) {
      const peak = Math.max(...times.map(({ megabytes }) => megabytes));
      row(name, copies, ...figures(times, sizes[0].times), peak.toFixed(0));
    }
  }
}

install();
if (only !== "scale") comparePeers();
if (only !== "peers") compareSizes();
