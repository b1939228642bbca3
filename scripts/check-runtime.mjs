// Holds each packed release to its frozen report, and to the release before it: a break needs a
// versioning scheme that allows it, and a rule in the migrations.
// Tarballs given as arguments are checked in place of the built ones of their file names.

import fs from "node:fs";
import path from "node:path";
import { checkCoverage } from "evenkeel/codemods";
import semver from "semver";
import { releases } from "./pack-runtime.mjs";

const config = path.join(import.meta.dirname, "../runtime/evenkeel.json");
const all = releases();

const unfrozen = all.filter(({ frozen }) => !fs.existsSync(frozen)).map(({ version }) => version);
if (unfrozen.length > 0) {
  refuse(`${unfrozen.join(", ")} has no frozen report. Run node scripts/freeze-runtime.mjs.`);
}
const given = process.argv.slice(2).map(releaseIn);
const queue = given.length > 0 ? given : all.toReversed();
// Each check compiles on a thread of its own, so two lanes keep two cores busy.
await Promise.all([drain(), drain()]);

async function drain() {
  for (let release = queue.shift(); release; release = queue.shift()) {
    const result = await checkCoverage({
      source: release.tarball,
      against: baselinesOf(release),
      config,
    });
    print(result);
    if (!result.ok) process.exitCode = 1;
  }
}

function baselinesOf({ version, frozen }) {
  const before = all.findLast((each) => semver.lt(each.version, version));
  return before ? [frozen, before.frozen] : [frozen];
}

function print({ comparisons, findings, warnings, uncovered }) {
  const failed = comparisons.filter(({ ok }) => !ok).map(({ baseline }) => baseline);
  for (const { severity, waived, baseline, entry, symbol, message } of findings) {
    if (severity !== "breaking" || waived || !failed.includes(baseline)) continue;
    console.log(`breaking since ${baseline}, in "${entry}": ${symbol}: ${message}`);
  }
  for (const { baseline, entry, symbol } of uncovered) {
    console.log(`no rule in codemods/actors since ${baseline}, in "${entry}": ${symbol}`);
  }
  for (const warning of warnings) console.error(warning);
  for (const { version, baseline, ok, incomplete } of comparisons) {
    const verdict = ok ? "ok" : (incomplete?.reason ?? "fails");
    console.log(`${version} against the report of ${baseline}: ${verdict}`);
  }
}

function releaseIn(tarball) {
  const release = all.find((each) => path.basename(each.tarball) === path.basename(tarball));
  if (!release) refuse(`${tarball} is not named like a tarball in dist/releases.`);
  return { ...release, tarball };
}

function refuse(message) {
  console.error(message);
  process.exit(2);
}
