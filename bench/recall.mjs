// Makes random edits to the declarations of real packages, keeps those that stop a real consumer
// from compiling, and counts how many of them the checker fails or calls risky.
//
//   [SEED=12] [COUNT=250] node bench/recall.mjs [name[:index]]
//
// With an index, that one mutant is checked and left on disk.

import fs from "node:fs";
import { breakingMutants } from "./recall/mutants.mjs";
import { closeChecker, outcomeOf } from "./recall/outcome.mjs";
import { edited, openWorkspace, originalOf, restore } from "./recall/workspace.mjs";
import { Table } from "./tables.mjs";

const CORPUS = JSON.parse(fs.readFileSync(new URL("recall/corpus.json", import.meta.url), "utf8"));
const CAUGHT = ["breaking", "risky", "undecided"];
const OUTCOMES = [...CAUGHT, "stopped", "missed"];

const { SEED = "12", COUNT = "250" } = process.env;
const [onlyName, onlyIndex] = process.argv[2]?.split(":") ?? [];
const entries = CORPUS.filter(({ name }) => onlyName === undefined || name === onlyName);
if (entries.length === 0) throw new Error(`The corpus has no ${onlyName}.`);

const results = [];
for (const entry of entries) {
  const workspace = openWorkspace(entry);
  const { tried, mutants } = breakingMutants(workspace, SEED, Math.ceil(COUNT / CORPUS.length));
  if (onlyIndex === undefined) {
    results.push({ name: entry.name, tried, outcomes: await checkAll(workspace, mutants) });
  } else {
    await checkOne(workspace, mutants, onlyIndex);
  }
}
await closeChecker();
if (onlyIndex === undefined) tabulate();

async function checkAll(workspace, mutants) {
  await expectSilence(workspace, mutants[0].file);
  const outcomes = [];
  for (const [index, mutant] of mutants.entries()) {
    const outcome = await outcomeOf(workspace, mutant);
    restore(workspace, mutant);
    if (!CAUGHT.includes(outcome)) describe(workspace, mutant, index, outcome);
    outcomes.push(outcome);
  }
  return outcomes;
}

async function checkOne(workspace, mutants, index) {
  const mutant = mutants[index];
  if (!mutant) throw new Error(`The last mutant of ${workspace.name} is ${mutants.length - 1}.`);
  describe(workspace, mutant, index, await outcomeOf(workspace, mutant));
  console.log(`old: ${workspace.old}\nnew: ${workspace.new}`);
}

/** A false alarm on any change of the package would count every mutant as caught. */
async function expectSilence(workspace, file) {
  const end = originalOf(workspace, file).length;
  const harmless = { file, edits: [{ start: end, end, text: "\ninterface Harmless {}\n" }] };
  const outcome = await outcomeOf(workspace, harmless);
  restore(workspace, harmless);
  if (outcome !== "missed") throw new Error(`A harmless edit to ${workspace.name} is ${outcome}.`);
}

function describe(workspace, { operator, file, edits, error }, index, outcome) {
  const original = originalOf(workspace, file);
  const head = original.slice(0, Math.min(...edits.map(({ start }) => start)));
  const tail = original.slice(Math.max(...edits.map(({ end }) => end)));
  const from = head.lastIndexOf("\n") + 1;
  const unchangedEnd = tail.replace(/^.*/, "").length;
  const excerpt = (text) => text.slice(from, text.length - unchangedEnd).replaceAll(/\s+/g, " ");
  const place = `${file}:${head.split("\n").length}`;
  console.log(`${outcome}  ${workspace.name}:${index}  ${operator}  ${place}`);
  console.log(`  - ${excerpt(original).trim()}\n  + ${excerpt(edited(original, edits)).trim()}`);
  console.log(`  ${error}\n`);
}

function tabulate() {
  const table = new Table("recall", [
    "Package",
    "Edits tried",
    "Break the consumer",
    ...OUTCOMES.map((outcome) => outcome[0].toUpperCase() + outcome.slice(1)),
  ]);
  const total = {
    name: "All",
    tried: results.reduce((sum, { tried }) => sum + tried, 0),
    outcomes: results.flatMap(({ outcomes }) => outcomes),
  };
  for (const { name, tried, outcomes } of [...results, total]) {
    const counts = OUTCOMES.map((kind) => outcomes.filter((each) => each === kind).length);
    table.row(name, tried, outcomes.length, ...counts);
  }
  const breaks = total.outcomes.length;
  const caught = total.outcomes.filter((outcome) => CAUGHT.includes(outcome)).length;
  const share = `${((100 * caught) / breaks).toFixed(1)}%`;
  table.note(
    `With seed ${SEED}, evenkeel fails or calls risky ${caught} of ${breaks}, or ${share}.`,
  );
  table.save();
}
