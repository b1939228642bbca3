// Renames an export and a member in a real tree with three tools.
//
//   node bench/migrate.mjs [peers|scale] [runs]
//
// The tools take turns, and each time beside a peer is a median. The first use installs the tree.

import fs from "node:fs";
import path from "node:path";
import { evenkeel, inPackage, race, timed } from "./measure.mjs";
import { PROJECT, changedFiles, install, reset, withRenamed } from "./migrate/tree.mjs";
import { GROWTH_COLUMNS, growthOf, Table, times } from "./tables.mjs";

const [only, runs = "3"] = process.argv.slice(2);
const here = (name) => path.join(import.meta.dirname, name);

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
    return ["migrate", "--rules", "migration.yaml"];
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

function runTool(tool, job, copies) {
  reset(copies);
  if (tool === "evenkeel") return evenkeel(TOOLS[tool](job), { cwd: PROJECT });
  const run = timed(TOOLS[tool](job), { cwd: PROJECT });
  if (run.status !== 0) throw new Error(`${tool}: ${run.stderr}`);
  return run;
}

/** Each type error by its file, its code and how many such came before. A TODO comment moves lines. */
function typeErrors() {
  const { stdout } = timed([inPackage("typescript", "bin/tsc"), "--pretty", "false"], {
    cwd: PROJECT,
  });
  const matches = [...stdout.matchAll(/^(.+)\(\d+,\d+\): error (TS\d+)/gm)];
  const errors = matches.map(([, file, code]) => `${file} ${code}`).toSorted();
  return errors.map((error, index) => `${error} ${index - errors.indexOf(error)}`);
}

function comparePeers() {
  reset();
  const known = new Set(typeErrors());
  const table = new Table("migrate", [
    "Rename",
    "Tool",
    "Seconds",
    "Times ours",
    "Files changed",
    "New type errors",
  ]);
  for (const [name, job] of Object.entries(JOBS)) {
    const contenderFor = (tool) => {
      let outcome;
      return () => {
        const { seconds } = runTool(tool, job, 1);
        outcome ??= {
          files: changedFiles().length,
          errors: withRenamed(job, typeErrors).filter((each) => !known.has(each)).length,
        };
        return { tool, seconds, ...outcome };
      };
    };
    const results = race(Object.keys(TOOLS).map(contenderFor), Number(runs));
    for (const { tool, seconds, files, errors } of results) {
      table.row(name, tool, seconds.toFixed(1), times(seconds, results[0].seconds), files, errors);
    }
  }
  table.save();
}

function compareSizes() {
  const table = new Table("migrate-growth", ["Rename, in 1 → 10 copies", ...GROWTH_COLUMNS]);
  for (const [name, job] of Object.entries(JOBS)) {
    const contenders = [1, 10].map((copies) => () => runTool("evenkeel", job, copies));
    table.row(name, ...growthOf(race(contenders, 1)));
  }
  table.save();
}

install();
if (only !== "scale") comparePeers();
if (only !== "peers") compareSizes();
