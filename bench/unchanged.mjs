// Times `--help`, and `check --built` of real packages whose declarations did not change, beside the
// start of a bare Node. Each run has an empty cache, as on a fresh CI machine.
//
//   node bench/unchanged.mjs [runs]

import fs from "node:fs";
import path from "node:path";
import { CLI, evenkeel, race, scratchFolder, timed } from "./measure.mjs";
import { fetchPairs } from "./releases.mjs";
import { Table, times } from "./tables.mjs";

const [runs = "15"] = process.argv.slice(2);
const NAMES = ["chalk", "commander", "axios", "yaml", "@tanstack/query-core", "hono"];
const FOLDER = scratchFolder("unchanged");
const CACHE = path.join(FOLDER, "cache");

const bare = () => timed(["--eval", "0"]);

function command(...args) {
  return () => {
    fs.rmSync(CACHE, { recursive: true, force: true });
    const run = timed([CLI, ...args], { cwd: FOLDER, env: { EVENKEEL_CACHE: CACHE } });
    // Whoever loads the compiler leaves its bytecode in the cache.
    if (fs.existsSync(path.join(CACHE, "bytecode"))) throw new Error("A compiler was loaded.");
    if (run.status !== 0) throw new Error(run.stdout + run.stderr);
    return run;
  };
}

/** A release in `old`, and in `new` with its frozen report and a line more in each script. */
function prepare({ root, files }) {
  fs.rmSync(FOLDER, { recursive: true, force: true });
  for (const name of ["old", "new"]) fs.cpSync(root, path.join(FOLDER, name), { recursive: true });
  evenkeel(["report", "new", "--release", "--built"], { cwd: FOLDER });
  for (const file of [...files].filter((each) => /\.[cm]?js$/.test(each))) {
    fs.appendFileSync(path.join(FOLDER, "new", file), "\nvoid 0;\n");
  }
}

const cell = ({ seconds }, base) =>
  `${(seconds * 1000).toFixed(0)} ms (${times(seconds, base.seconds)})`;

const table = new Table("unchanged", [
  "Package",
  "Files",
  "Against its report",
  "Against a folder",
]);
for (const name of NAMES) {
  const [{ new: subject }] = await fetchPairs("unchanged", name);
  prepare(subject);
  const check = ["check", "new", "--built"];
  const contenders = [bare, command(...check), command(...check, "--against", "old")];
  const [base, ...results] = race(contenders, Number(runs));
  table.row(name, subject.files.size, ...results.map((result) => cell(result, base)));
}
const [base, help] = race([bare, command("--help")], Number(runs));
const start = (base.seconds * 1000).toFixed(0);
table.note(`A bare \`node\` takes ${start} ms, and \`evenkeel --help\` ${cell(help, base)}.`);
table.save();
