// Scores the checker and levitate on those of the checker's cases that both can take: the versions
// differ in one declaration file, and a consumer program settles the verdict.
//
//   node bench/accuracy.mjs

import fs from "node:fs";
import path from "node:path";
import { readCases } from "../test/support/cases.js";
import { levitate } from "./levitate.mjs";
import { evenkeel, scratchFolder } from "./measure.mjs";
import { Table } from "./tables.mjs";

const FOLDER = scratchFolder("accuracy");
const isOneFile = (files) => Object.keys(files).join() === "index.d.ts";
const cases = readCases("checker").filter(
  ({ before, after, consumer, verdict }) =>
    isOneFile(before) && isOneFile(after) && consumer && verdict !== "risky",
);

function write(name, version, files) {
  const manifest = JSON.stringify({ name: "lib", version, type: "module", types: "index.d.ts" });
  const file = path.join(FOLDER, name, "index.d.ts");
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(path.join(FOLDER, name, "package.json"), manifest);
  fs.writeFileSync(file, files["index.d.ts"]);
  return file;
}

const results = cases.map(({ before, after, verdict }) => ({
  verdict,
  levitate: levitate(write("old", "1.0.0", before), write("new", "1.1.0", after)),
  evenkeel: evenkeel(["check", "new", "--against", "old"], { cwd: FOLDER }),
}));

const table = new Table("accuracy", [
  "Tool",
  "Breaks found",
  "False alarms on compatible changes",
  "Crashes",
]);
for (const tool of ["evenkeel", "levitate"]) {
  const alarms = ["breaking", "compatible"].map((verdict) => {
    const runs = results.filter((each) => each.verdict === verdict).map((each) => each[tool]);
    return `${runs.filter(({ status, crashed }) => status === 1 && !crashed).length} of ${runs.length}`;
  });
  table.row(tool, ...alarms, results.filter((each) => each[tool].crashed).length);
}
table.save();
