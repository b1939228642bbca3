// Holds the checker to Node, on generated pairs of packages.

import path from "node:path";
import fc from "fast-check";
import { MODES } from "../../checker/entries/requests.js";
import type { Finding } from "../../checker/index.js";
import { prefixed, writeFiles } from "./files.js";
import { pairs } from "./generated-packages.js";
import { type Model, specifiersOf, writeDependencies, writePackage } from "./package-models.js";
import { checkHere, counted } from "./pairs.js";
import { ASKER, AS_OLDER_NODE, askNode } from "./real-node.js";

/** For each pair, the ways to load it that Node has lost, and what the checker has to say. */
export async function judgeBothWays(folder: string, settings: { seed: number; numRuns: number }) {
  const cases = fc.sample(pairs, settings).map((pair, index) => {
    const cwd = path.join(folder, String(index));
    const before = install(path.join(cwd, "old"), pair.old, "1.0.0");
    const after = install(path.join(cwd, "new"), pair.new, "1.1.0");
    return { cwd, model: pair.old, before, after };
  });
  const losses = await lossesInNode(folder, cases);
  const verdicts = [];
  for (const { cwd, before, after } of cases) {
    const result = await checkHere({
      cwd,
      source: "new/node_modules/lib",
      against: "old/node_modules/lib",
    });
    const lost = losses.filter((loss) => loss.cwd === cwd).map(({ text }) => text);
    const findings = counted(result, "breaking");
    const claims = findings.filter(claimsThatNodeFails).map(({ message }) => message);
    // A package that Node loads may still fail for a change of its exports.
    const agrees = lost.length > 0 ? !result.ok : claims.length === 0;
    verdicts.push({ agrees, lost, claims, before, after });
  }
  return verdicts;
}

/** An entry that leaves the manifest is a break whether or not it loaded, so that is no such claim. */
function claimsThatNodeFails({ message }: Finding) {
  return /no longer loads?:|can no longer be loaded by a/.test(message);
}

function install(project: string, model: Model, version: string) {
  const files = writePackage(model, version);
  const packages = { ...prefixed("lib/", files), ...writeDependencies(model) };
  writeFiles(project, { ...ASKER, ...prefixed("node_modules/", packages) });
  return files;
}

async function lossesInNode(folder: string, cases: readonly { cwd: string; model: Model }[]) {
  const ways = MODES.flatMap((mode) => [[], AS_OLDER_NODE].map((flags) => ({ mode, flags })));
  const losses = ways.map(async (way) => {
    const isOlder = way.flags.length > 0;
    const asked = cases
      .filter(({ model }) => model.admitsOlderNode || !isOlder)
      .flatMap(({ cwd, model }) => specifiersOf(model).map((specifier) => ({ cwd, specifier })));
    const questions = asked.flatMap(({ cwd, specifier }) =>
      ["old", "new"].map((age) => ({ from: path.join(cwd, age), specifier })),
    );
    const answers = await askNode(folder, "load", way, questions);
    return asked.flatMap(({ cwd, specifier }, index) => {
      const [before, after] = answers.slice(2 * index);
      const text = `${way.mode} ${specifier}${isOlder ? " in an older Node" : ""}: ${after.error}`;
      return before.error === undefined && after.error !== undefined ? { cwd, text } : [];
    });
  });
  return (await Promise.all(losses)).flat();
}
