// Runs `evenkeel check` on pairs of published releases, the large ones beside @grafana/levitate.
//
//   node bench/check.mjs [large|minor] [name] [runs]

import { ConsumerProject } from "../build/checker/3-surface/consumer-project.js";
import { createEnvironment } from "../build/checker/3-surface/environment.js";
import { levitate } from "./levitate.mjs";
import { evenkeel, head, median, race, row, times } from "./measure.mjs";
import { fetchPairs } from "./releases.mjs";

const [set = "large", only = "", runs = set === "large" ? "3" : "1"] = process.argv.slice(2);
const COLUMNS = ["Package", "Versions", "Breaking", "Risky", "Undecided", "MiB", "Seconds"];

const check = (pair) =>
  evenkeel(["check", pair.new.label, "--against", pair.old.label, "--format", "json"]);

function cellsOf({ name, versions }, { stdout, megabytes, seconds }) {
  const findings = JSON.parse(stdout).findings.filter(({ waived }) => !waived);
  const count = (kind) =>
    findings.filter((each) => (each.undecided ? "undecided" : each.severity) === kind).length;
  const counts = ["breaking", "risky", "undecided"].map(count);
  return [name, versions, ...counts, megabytes.toFixed(0), seconds.toFixed(1)];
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
  head(...COLUMNS, "levitate", "Faster by");
  const ratios = pairs.map((pair) => {
    const [ours, peer] = race([() => check(pair), peerFor(pair)], Number(runs));
    const over = peer.status === null ? "over " : "";
    const ratio = times(peer.seconds, ours.seconds);
    row(...cellsOf(pair, ours), over + peer.seconds.toFixed(1), over + ratio);
    return peer.seconds / ours.seconds;
  });
  console.log(`\nAt the median, evenkeel is ${median(ratios).toFixed(2)} times as fast.`);
}

const pairs = await fetchPairs(set, only);
if (set === "large") raceLevitate(pairs);
else {
  head(...COLUMNS);
  for (const pair of pairs) row(...cellsOf(pair, race([() => check(pair)], Number(runs))[0]));
}
