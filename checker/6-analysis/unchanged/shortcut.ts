import { EvenkeelError } from "../../../base/errors.js";
import { comparePackaging, listBothViews, resolveViews } from "../../2-packaging/compare.js";
import { isLoadable } from "../../2-packaging/entries.js";
import { compareJavaScript } from "../../2-packaging/javascript.js";
import { sharedPeers } from "../../3-surface/environment.js";
import type { View } from "../../entries/requests.js";
import { type Pair, mapPair, whole } from "../../pair.js";
import type { Analysis, Job } from "../job.js";
import { Finder } from "./finder.js";
import { Doubt } from "./needs-compiler.js";
import { Walk } from "./walk.js";

/**
 * Answers without a compiler where there is plainly nothing to report: the entries reach the same
 * declarations in both versions, and the packaging has lost nothing. It never words a finding.
 */
export async function analyseUnchanged(job: Job): Promise<Analysis | undefined> {
  try {
    return await confirmUnchanged(job);
  } catch (error) {
    // A string of many megabytes overflows the stack of a regular expression.
    if ([Doubt, EvenkeelError, RangeError].some((kind) => error instanceof kind)) return undefined;
    throw error;
  }
}

async function confirmUnchanged(job: Job): Promise<Analysis> {
  const { packages, settings } = job;
  const listed = listBothViews(packages, settings);
  const peers = sharedPeers(packages);
  const finders = mapPair(packages, (subject) => new Finder(subject, peers));
  const walk = new Walk(finders, settings.exempt);
  const resolved = resolveViews(packages, listed, (view) => unchangedTypesOf(view, finders, walk));
  const views = resolved.old.filter((each) => isLoadable(each.old));
  const drafts = [
    ...(await comparePackaging(packages, resolved, settings.exempt)),
    ...compareJavaScript(packages, views, settings.exempt, () => "stable"),
  ];
  if (drafts.length > 0) throw new Doubt();
  const compared = views.some((each) => each.old.types) ? "types" : "javascript";
  return { drafts, warnings: [], compared, incomplete: null };
}

function unchangedTypesOf(view: View, finders: Pair<Finder>, walk: Walk): Pair<string | undefined> {
  const found = mapPair(finders, (finder) => {
    const file = finder.find(view.specifier, view.mode, `${finder.subject.root}/use.ts`);
    return file?.endsWith(".json") ? undefined : file;
  });
  const files = whole(found);
  if (files) walk.from(files);
  else if (found.old ?? found.new) throw new Doubt();
  return mapPair(finders, (finder, age) => finder.relative(found[age] ?? ""));
}
