import { EvenkeelError } from "../../../base/errors.js";
import { isJsonFile } from "../../../base/files/extensions.js";
import { comparePackaging, listBothRequests, resolveRequests } from "../../2-packaging/compare.js";
import { isLoadable } from "../../2-packaging/entries.js";
import { compareJavaScript } from "../../2-packaging/javascript.js";
import { mayDifferForOthers } from "../../2-packaging/other-conditions.js";
import { sharedPeers } from "../../3-surface/environment.js";
import type { EntryRequest } from "../../entries/requests.js";
import { type Pair, mapPair, whole } from "../../pair.js";
import type { Analysis, AnalysisJob } from "../job.js";
import { DeclarationFinder } from "./finder.js";
import { NeedsCompiler } from "./needs-compiler.js";
import { PairedWalk } from "./walk.js";

/**
 * Answers without a compiler where there is plainly nothing to report: the entries reach the same
 * declarations in both versions, and the packaging has lost nothing. It never words a finding.
 */
export async function analyseUnchanged(job: AnalysisJob): Promise<Analysis | undefined> {
  if (mayDifferForOthers(job.packages)) return undefined;
  try {
    return await confirmUnchanged(job);
  } catch (error) {
    // A string of many megabytes overflows the stack of a regular expression.
    if ([NeedsCompiler, EvenkeelError, RangeError].some((kind) => error instanceof kind)) {
      return undefined;
    }
    throw error;
  }
}

async function confirmUnchanged(job: AnalysisJob): Promise<Analysis> {
  const { packages, settings } = job;
  const listed = listBothRequests(packages, settings);
  const peers = sharedPeers(packages);
  const finders = mapPair(packages, (subject) => new DeclarationFinder(subject, peers));
  const walk = new PairedWalk(finders, settings.exempt);
  const resolved = resolveRequests(packages, listed, (request) =>
    unchangedTypesOf(request, finders, walk),
  );
  const requests = resolved.old.filter((each) => isLoadable(each.old));
  const packaging = await comparePackaging(packages, resolved, settings.exempt);
  const javaScript = compareJavaScript(packages, requests, settings.exempt, () => "stable");
  const findings = [...packaging, ...javaScript.findings];
  if (findings.length + javaScript.unchecked.length > 0) throw new NeedsCompiler();
  const compared = requests.some((each) => each.old.types) ? "types" : "javascript";
  return { findings, warnings: [], compared, incomplete: null, unchecked: [] };
}

function unchangedTypesOf(
  request: EntryRequest,
  finders: Pair<DeclarationFinder>,
  walk: PairedWalk,
): Pair<string | undefined> {
  const found = mapPair(finders, (finder) => {
    const file = finder.find(request.specifier, request.mode, `${finder.subject.root}/use.ts`);
    return file && isJsonFile(file) ? undefined : file;
  });
  const files = whole(found);
  if (files) walk.from(files);
  else if (found.old ?? found.new) throw new NeedsCompiler();
  return mapPair(finders, (finder, age) => finder.relative(found[age] ?? ""));
}
