// Runs `evenkeel check` on pairs of published releases: large ones beside @grafana/levitate, and
// consecutive minor ones by itself.
//
//   node bench/check.mjs [large|minor] [name] [runs]

import { ConsumerProject } from "../build/checker/3-surface/consumer-project.js";
import { createEnvironment } from "../build/checker/3-surface/environment.js";
import { levitate } from "./levitate.mjs";
import { evenkeel, median, race } from "./measure.mjs";
import { fetchPairs } from "./releases.mjs";
import { Table, times } from "./tables.mjs";

const [set, only = "", runs] = process.argv.slice(2);
const COLUMNS = ["Package", "Versions", "Breaking", "Risky", "Undecided", "MiB", "Seconds"];

const check = (pair) =>
  evenkeel(["check", pair.new.label, "--against", pair.old.label, "--format", "json"]);

function countOf(kind, { stdout }) {
  const findings = JSON.parse(stdout).findings.filter(({ waived }) => !waived);
  return findings.filter((each) => (each.undecided ? "undecided" : each.severity) === kind).length;
}

function cellsOf({ name, versions }, run) {
  const counts = ["breaking", "risky", "undecided"].map((kind) => countOf(kind, run));
  return [name, versions, ...counts, run.megabytes.toFixed(0), run.seconds.toFixed(1)];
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
  const table = new Table("check", [...COLUMNS, "levitate", "Times as fast"]);
  const ratios = pairs.map((pair) => {
    const [ours, peer] = race([() => check(pair), peerFor(pair)], Number(runs ?? 3));
    const over = peer.status === null ? "over " : "";
    const ratio = times(peer.seconds, ours.seconds);
    table.row(...cellsOf(pair, ours), over + peer.seconds.toFixed(1), over + ratio);
    return peer.seconds / ours.seconds;
  });
  table.note(`At the median, evenkeel is ${median(ratios).toFixed(1)} times as fast as levitate.`);
  table.save();
}

function survey(pairs) {
  const table = new Table("minor", COLUMNS);
  const quiet = pairs.filter((pair) => {
    const [run] = race([() => check(pair)], Number(runs ?? 1));
    table.row(...cellsOf(pair, run));
    return countOf("breaking", run) === 0;
  });
  table.note(`Of these ${pairs.length} releases, ${quiet.length} have no breaking finding.`);
  table.save();
}

if (set !== "minor") raceLevitate(await fetchPairs("large", only));
if (set !== "large") survey(await fetchPairs("minor", only));
