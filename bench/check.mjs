// Runs `evenkeel check` on pairs of published releases: large ones beside @grafana/levitate, and
// consecutive minor ones by itself.
//
//   node bench/check.mjs [large|minor|untuned] [name] [runs]

import { ConsumerProject } from "../build/checker/3-surface/consumer-project.js";
import { createEnvironment } from "../build/checker/3-surface/environment.js";
import { levitate } from "./levitate.mjs";
import { evenkeel, median, race } from "./measure.mjs";
import { fetchPairs } from "./releases.mjs";
import { Table, times } from "./tables.mjs";

const [set, only = "", runs] = process.argv.slice(2);
const COLUMNS = ["Package", "Versions", "Breaking", "Risky", "Undecided"];

const check = (pair) =>
  evenkeel(["check", pair.new.label, "--against", pair.old.label, "--format", "json"]);

const findingsOf = ({ stdout }) => JSON.parse(stdout).findings.filter(({ waived }) => !waived);

function countOf(kind, run) {
  return findingsOf(run).filter((each) => (each.undecided ? "undecided" : each.severity) === kind)
    .length;
}

function cellsOf({ name, versions }, run) {
  const counts = ["breaking", "risky", "undecided"].map((kind) => countOf(kind, run));
  return [name, versions, ...counts];
}

/** Runs levitate on the main entry, and only once if it does not finish. */
function peerFor(pair) {
  const [before, after] = [pair.old, pair.new].map((subject) =>
    new ConsumerProject(subject, createEnvironment(pair)).typesOf({
      specifier: pair.name,
      mode: "require",
    }),
  );
  let run;
  return () => {
    if (run?.status === null) return run;
    run = levitate(before, after);
    if (run.crashed) throw new Error(run.stdout + run.stderr);
    return run;
  };
}

function raceLevitate(pairs) {
  const table = new Table("check", [...COLUMNS, "MiB", "Seconds", "levitate", "Times as fast"]);
  const ratios = pairs.map((pair) => {
    const [ours, peer] = race([() => check(pair), peerFor(pair)], Number(runs ?? 3));
    const over = peer.status === null ? "over " : "";
    const ratio = times(peer.seconds, ours.seconds);
    const cost = [ours.megabytes.toFixed(0), ours.seconds.toFixed(1)];
    table.row(...cellsOf(pair, ours), ...cost, over + peer.seconds.toFixed(1), over + ratio);
    return peer.seconds / ours.seconds;
  });
  table.note(`At the median, evenkeel is ${median(ratios).toFixed(1)} times as fast as levitate.`);
  table.save();
}

/** Lists the pairs that have something to report, and sums up all of them. */
function survey(pairs, table) {
  const results = pairs.map((pair) => {
    const run = check(pair);
    if (countOf("breaking", run) + countOf("undecided", run) > 0) table.row(...cellsOf(pair, run));
    return run;
  });
  const findings = results.flatMap(findingsOf);
  const breaking = findings.filter(({ severity }) => severity === "breaking");
  const undecided = findings.filter((each) => each.undecided);
  const places = (some) => some.reduce((sum, { reaches }) => sum + 1 + reaches.length, 0);
  const share = (part, all) => `${part} of ${all} (${((100 * part) / all).toFixed(1)}%)`;
  const lines = findings.map(({ witness, consumer }) => {
    return (witness ?? consumer?.witness)?.code.trimEnd().split("\n").length ?? 0;
  });
  const passing = results.filter(({ status }) => status === 0);
  const stopped = results.filter(({ stdout }) => JSON.parse(stdout).comparisons[0].incomplete);
  table.note(
    [
      `Of these ${pairs.length} releases, ${passing.length} pass, and ${stopped.length} could not be finished.`,
      `They have ${breaking.length} breaking findings, which reach ${places(breaking)} places.`,
      `Undecided are ${share(undecided.length, findings.length)} findings, or ${share(places(undecided), places(findings))} places.`,
      `The longest witness has ${Math.max(...lines)} lines.`,
    ].join("\n"),
  );
  table.save();
}

const isWanted = (name) => set === undefined || set === name;
if (isWanted("large")) raceLevitate(await fetchPairs("large", only));
if (isWanted("minor")) survey(await fetchPairs("minor", only), new Table("minor", COLUMNS));
if (isWanted("untuned")) survey(await fetchPairs("untuned", only), new Table("untuned", COLUMNS));
