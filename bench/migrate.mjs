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

function node(args) {
  return spawnSync(process.execPath, args, { cwd: PROJECT, encoding: "utf8", maxBuffer: 2 ** 28 });
}

function timed(tool, job, copies) {
  reset(copies);
  const args = TOOLS[tool](job);
  const start = performance.now();
  const { status, stderr } = node(
    tool === "evenkeel" ? ["--import", REPORT_MEMORY, ...args] : args,
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0 && !(tool === "evenkeel" && status === 1)) throw new Error(`${tool}: ${stderr}`);
  return { seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

/** Each type error by its file, line and code. A TODO comment would move those below it. */
function typeErrors() {
  const { stdout } = node([inPackage("typescript", "bin/tsc"), "--pretty", "false"]);
  const errors = stdout.matchAll(/^(.+)\((\d+),\d+\): error (TS\d+)/gm);
  return [...errors].map(([, file, line, code]) => `${file}:${line} ${code}`);
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function head(...columns) {
  console.log();
  row(...columns);
  row(...columns.map(() => "---"));
}

function comparePeers() {
  reset();
  const known = new Set(typeErrors());
  head("Rename", "Tool", "Seconds", "Times ours", "Files changed", "New type errors");
  for (const [name, job] of Object.entries(JOBS)) {
    const results = Object.keys(TOOLS).map((tool) => ({ tool, times: [] }));
    for (let run = 0; run < Number(runs); run += 1) {
      for (const result of results) {
        result.times.push(timed(result.tool, job, 1).seconds);
        result.files ??= changedFiles().length;
        result.errors ??= withRenamed(job, typeErrors).filter((each) => !known.has(each)).length;
      }
    }
    for (const { tool, times, files, errors } of results) {
      const ratio = median(times) / median(results[0].times);
      row(name, tool, median(times).toFixed(1), ratio.toFixed(1), files, errors);
    }
  }
}

function compareSizes() {
  head("Rename", "Seconds, once", "Seconds, ten times", "Growth", "Peak MB, ten times");
  for (const [name, job] of Object.entries(JOBS)) {
    const pairs = Array.from({ length: Number(runs) }, () =>
      [1, 10].map((copies) => timed("evenkeel", job, copies)),
    );
    const [once, tenfold] = [0, 1].map((size) => median(pairs.map((pair) => pair[size].seconds)));
    const peak = Math.max(...pairs.map(([, large]) => large.megabytes));
    row(name, once.toFixed(1), tenfold.toFixed(1), (tenfold / once).toFixed(1), peak.toFixed(0));
  }
}

install();
if (only !== "scale") comparePeers();
if (only !== "peers") compareSizes();
