import { ts } from "../../../base/compiler/typescript.js";
import { textIn } from "../../../base/packages/package.js";
import type { ConsumerProject } from "../../3-surface/consumer-project.js";
import type { EntryRequest } from "../../entries/requests.js";

interface Outline {
  /** Without the paths of the files that it imports, and of its map. */
  readonly text: string;
  readonly targets: readonly (string | undefined)[];
}

const IMPORT = /\b(?:from|import|module|require|reference path=)[\s(]*["']([^"'\n]+)["']/g;

/** Whether two consumers of one version reach the same text in it, whatever the files are named. */
export function seeTheSame(
  request: EntryRequest,
  first: ConsumerProject,
  second: ConsumerProject,
): boolean {
  const pending = [[first.typesOf(request), second.typesOf(request)]];
  const seen = new Set<string>();
  for (const [left, right] of pending) {
    if (seen.has(`${left}\n${right}`) || !first.relative(left ?? right ?? "")) continue;
    if (left === undefined || right === undefined) return false;
    seen.add(`${left}\n${right}`);
    const [one, other] = [outline(first, left), outline(second, right)];
    if (one.text !== other.text) return false;
    pending.push(...one.targets.map((target, index) => [target, other.targets[index]]));
  }
  return true;
}

function outline(project: ConsumerProject, file: string): Outline {
  const targets: (string | undefined)[] = [];
  const text = textIn(project.subject, file).replaceAll(IMPORT, (match, specifier: string) => {
    const resolve = (mode: ts.ResolutionMode): string | undefined =>
      project.resolve(specifier, mode, file).resolvedModule?.resolvedFileName;
    const target = resolve(ts.ModuleKind.ESNext) ?? resolve(ts.ModuleKind.CommonJS);
    targets.push(target);
    return project.relative(target ?? "") ? "" : match;
  });
  return { text: text.replace(/\/\/# sourceMappingURL=.*/, "").trim(), targets };
}
