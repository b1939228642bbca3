// Draws edits to a package, and keeps those that break its consumer.

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { Judge } from "./judge.mjs";
import { OPERATORS } from "./operators.mjs";
import { placesIn } from "./places.mjs";
import { seededRandom } from "./random.mjs";

const TRIES_PER_TURN = 4;
const ROUNDS = 4;
const DRAWING_CODE = ["judge", "mutants", "operators", "places", "random", "syntax"];

/** Up to `count` breaking mutants, and how many edits were tried. A later run reuses them. */
export function breakingMutants(workspace, seed, count) {
  const hash = createHash("sha1");
  for (const name of DRAWING_CODE) {
    hash.update(fs.readFileSync(new URL(`${name}.mjs`, import.meta.url)));
  }
  const cache = path.join(workspace.folder, `${seed}-${count}-${hash.digest("hex")}.json`);
  if (!fs.existsSync(cache)) fs.writeFileSync(cache, JSON.stringify(draw(workspace, seed, count)));
  return JSON.parse(fs.readFileSync(cache, "utf8"));
}

/** Operators take turns, and a turn ends at a break, so that those that always break get no more. */
function draw(workspace, seed, count) {
  const judge = new Judge(workspace);
  const random = seededRandom(`${seed} ${workspace.name}`);
  const places = placesIn(workspace, judge.files);
  const queues = Object.keys(OPERATORS).map((name) =>
    random.shuffled(candidatesOf(name, places, random)),
  );
  const turns = Array.from({ length: ROUNDS }, () => random.shuffled(queues)).flat();
  const mutants = [];
  let tried = 0;
  for (const queue of turns) {
    if (mutants.length === count) break;
    for (const candidate of queue.splice(0, TRIES_PER_TURN)) {
      tried++;
      const error = judge.errorWith(candidate);
      if (!error) continue;
      mutants.push({ ...candidate, error });
      break;
    }
  }
  judge.close();
  return { tried, mutants };
}

function candidatesOf(operator, places, random) {
  return places.flatMap((node) => {
    const edits = OPERATORS[operator](node, random);
    return edits ? [{ operator, file: node.getSourceFile().fileName, edits }] : [];
  });
}
