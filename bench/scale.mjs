// Checks generated packages of one size and of ten times that, in which a hundredth of the API breaks.
//
//   node bench/scale.mjs [runs]

import fs from "node:fs";
import path from "node:path";
import { evenkeel, race, scratchFolder } from "./measure.mjs";
import { GROWTH_COLUMNS, growthOf, Table } from "./tables.mjs";

const [runs = "1"] = process.argv.slice(2);
const FOLDER = scratchFolder("scale");

const range = (count) => [...Array(count).keys()];

function declaration(index, isNew) {
  const mark = isNew && index % 100 === 0 ? "" : "?";
  return (
    `export interface Options${index} { name: string; retries?: number }\n` +
    `export declare function open${index}(path: string, options${mark}: Options${index}): string;\n`
  );
}

const moduleFiles = (count, isNew) =>
  range(count).flatMap((index) => [
    [`m${index}.d.ts`, declaration(index, isNew)],
    [`m${index}.js`, `export function open${index}() {}\n`],
  ]);

const main = (text) => ({
  exports: "./index.js",
  files: [
    ["index.js", ""],
    ["index.d.ts", text],
  ],
});

const SHAPES = {
  exports: (count, isNew) =>
    main(
      range(count)
        .map((index) => declaration(index, isNew))
        .join(""),
    ),
  entries: (count, isNew) => ({
    exports: Object.fromEntries(range(count).map((index) => [`./m${index}`, `./m${index}.js`])),
    files: moduleFiles(count, isNew),
  }),
  files: (count, isNew) => {
    const { exports, files } = main(
      range(count)
        .map((index) => `export * from "./m${index}.js";\n`)
        .join(""),
    );
    return { exports, files: [...files, ...moduleFiles(count, isNew)] };
  },
};

function checker(shape, count) {
  const cwd = path.join(FOLDER, `${shape}-${count}`);
  for (const [name, version] of [
    ["old", "1.0.0"],
    ["new", "1.1.0"],
  ]) {
    const { exports, files } = SHAPES[shape](count, name === "new");
    const manifest = JSON.stringify({ name: "lib", version, type: "module", exports });
    fs.mkdirSync(path.join(cwd, name), { recursive: true });
    for (const [file, text] of [...files, ["package.json", manifest]]) {
      fs.writeFileSync(path.join(cwd, name, file), text);
    }
  }
  return () => {
    const run = evenkeel(["check", "new", "--against", "old", "--format", "json"], { cwd });
    const proved = JSON.parse(run.stdout).findings.filter(({ witness }) => witness).length;
    if (proved !== count / 100) throw new Error(`${proved} breaks in ${count} ${shape}.`);
    return run;
  };
}

fs.rmSync(FOLDER, { recursive: true, force: true });
const table = new Table("check-growth", ["Check of", ...GROWTH_COLUMNS]);
for (const shape of Object.keys(SHAPES)) {
  const contenders = [1000, 10_000].map((count) => checker(shape, count));
  table.row(`1,000 → 10,000 ${shape}`, ...growthOf(race(contenders, Number(runs))));
}
table.save();
