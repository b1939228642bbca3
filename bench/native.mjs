// Asks whether the native compiler would judge probes sooner. It gets the easiest form of the job:
// all probes of a comparison in one batch, though in truth each verdict decides the next probe.
//
//   node bench/native.mjs [name]

import fs from "node:fs";
import path from "node:path";
import { LoadedVersion } from "../build/checker/3-surface/loaded-version.js";
import { analyse } from "../build/checker/6-analysis/analyse.js";
import { withDefaults } from "../build/checker/config/settings.js";
import { inPackage, scratchFolder, timed } from "./measure.mjs";
import { fetchPairs } from "./releases.mjs";
import { Table } from "./tables.mjs";

const FOLDER = scratchFolder("native");
const compilerOptions = {
  strict: true,
  module: "nodenext",
  types: [],
  noEmit: true,
  skipLibCheck: true,
};

let probes = [];
const errorsOf = Reflect.get(LoadedVersion.prototype, "errorsOf");
LoadedVersion.prototype.errorsOf = function (file) {
  const start = performance.now();
  const errors = errorsOf.call(this, file);
  probes.push({ subject: this.project.subject, file, seconds: (performance.now() - start) / 1000 });
  return errors;
};

function judgeNatively(subject) {
  const own = probes.filter((probe) => probe.subject === subject);
  if (own.length === 0) return 0;
  fs.rmSync(FOLDER, { recursive: true, force: true });
  fs.mkdirSync(FOLDER);
  fs.symlinkSync(subject.root.slice(0, -subject.manifest.name.length), `${FOLDER}/node_modules`);
  fs.writeFileSync(`${FOLDER}/tsconfig.json`, JSON.stringify({ compilerOptions }));
  for (const { file } of own)
    fs.writeFileSync(path.join(FOLDER, path.basename(file.fileName)), file.text);
  return timed([inPackage("typescript", "bin/tsc")], { cwd: FOLDER }).seconds;
}

const table = new Table("native", [
  "Package",
  "Probes judged",
  "Seconds in TypeScript 6, as now",
  "In TypeScript 7, as one batch",
]);
for (const { name, old, new: next } of await fetchPairs("large", process.argv[2])) {
  probes = [];
  await analyse({ packages: { old, new: next }, settings: withDefaults({}) }, () => {});
  const now = probes.reduce((sum, { seconds }) => sum + seconds, 0);
  table.row(
    name,
    probes.length,
    now.toFixed(1),
    (judgeNatively(old) + judgeNatively(next)).toFixed(1),
  );
}
table.save();
