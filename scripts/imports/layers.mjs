// What each top-level folder may import.

const CHECKER_DOORS = ["checker/index.ts", "checker/internal.ts"];
// Undoing needs no compiler, and so has a door that loads none.
const CODEMODS_DOORS = ["codemods/index.ts", "codemods/undo.ts"];

/** Besides its own files: the folders that a layer may use freely, and the doors of the others. */
export const LAYERS = {
  base: [],
  hocon: [],
  checker: ["base/"],
  codemods: ["base/", "hocon/syntax.ts", ...CHECKER_DOORS],
  cli: ["base/", ...CHECKER_DOORS, ...CODEMODS_DOORS],
  runtime: ["hocon/syntax.ts"],
};

/** Why an import is not allowed. Imports of types count too. */
export function violationOf({ from, to }) {
  if (isMigration(from) && !isMigration(to) && to !== "codemods/index.ts") {
    return "A migration may use only the public API, codemods/index.ts.";
  }
  if (stageOf(to) > stageOf(from)) return "A stage of the checker may not depend on a later one.";
  const [layer, target] = [from, to].map((file) => file.split("/")[0]);
  const doors = LAYERS[layer].filter((door) => door.startsWith(`${target}/`));
  if (layer === target || doors.some((door) => to.startsWith(door))) return undefined;
  return doors.length > 0
    ? `${layer}/ reaches ${target}/ only through ${doors.join(" or ")}.`
    : `${layer}/ may not depend on ${target}/.`;
}

function isMigration(file) {
  return file.startsWith("codemods/actors/");
}

/** `NaN`, which is neither before nor after anything, for a file that is in no stage. */
function stageOf(file) {
  return Number(/^checker\/(\d+)-/.exec(file)?.[1]);
}
