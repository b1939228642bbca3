// Holds the imports of the source to the layout in docs/architecture.md. It takes the folder of a
// checkout, this one by default, prints each import that breaks a rule, and then exits with 1.

import path from "node:path";
import { cyclesAmong } from "./imports/cycles.mjs";
import { importsBelow } from "./imports/graph.mjs";
import { LAYERS, violationOf } from "./imports/layers.mjs";

const root = path.resolve(process.argv[2] ?? path.dirname(import.meta.dirname));
const imports = importsBelow(root, Object.keys(LAYERS));
const place = ({ from, line, to }) => `${from}:${line} imports ${to}`;

const problems = [
  ...imports.flatMap((each) => {
    const violation = violationOf(each);
    return violation === undefined ? [] : `${place(each)}. ${violation}`;
  }),
  ...cyclesAmong(imports.filter(({ isTypeOnly }) => !isTypeOnly)).map((cycle) =>
    [
      `${cycle.map(({ sibling }) => sibling).join(" and ")} import one another:`,
      ...cycle.map(({ example }) => `  ${place(example)}`),
      "Lift the file that calls on both, or move what they share to a lower folder.",
    ].join("\n"),
  ),
];

for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
