// Moves findings from build output, which no pull request shows, to the files that people edit.

import path from "node:path";
import { isFile } from "../../base/files/disk.js";
import { stemOf } from "../../base/files/extensions.js";
import { isWithin } from "../../base/files/paths.js";
import { readText } from "../../base/files/text.js";
import { type RemovedLine, depthOf, removedSince } from "../../base/git/history.js";
import { repositoryOf, workTreeFiles } from "../../base/git/work-tree.js";
import { remembered } from "../../base/lists.js";
import { isAccessory, isCode } from "../1-sources/building/listing.js";
import type { RawFinding } from "../raw-finding.js";
import type { Location } from "../result.js";
import { traitsOf } from "../rules/catalog.js";

/**
 * A declaration map gives the exact line. Without one, a finding is looked for by its name.
 * `refs` are commits that may still have what was removed, the likeliest first.
 */
export async function placeInSources(
  findings: readonly RawFinding[],
  home: string,
  refs: readonly string[],
): Promise<RawFinding[]> {
  const repository = findings.length > 0 ? repositoryOf(home) : undefined;
  if (!repository || (await depthOf(repository)) === "unreadable") return [...findings];
  const tracked = new Set((await workTreeFiles(home)).filter((file) => isFile(`${home}/${file}`)));
  if (!tracked.has("package.json")) return [...findings];
  const sources = new SourceIndex(home, [...tracked].filter(isOwnCode));
  const removedAt = remembered((ref) => removedSince(home, ref));
  const removal = async (names: readonly string[]): Promise<Location | undefined> => {
    for (const ref of refs) {
      const found = removalOf(names, await removedAt(ref), sources);
      if (found) return found;
    }
    return undefined;
  };
  const place = async ({ symbol, rule, location }: RawFinding): Promise<Location> => {
    const names = symbol.match(/[\p{L}\p{N}_$]+/gu) ?? [];
    const removed = traitsOf(rule).isRemoval ? await removal(names) : undefined;
    if (tracked.has(location.file)) {
      // A map leads to the declaration, which stays as it was if only a line that exports it went.
      return removed && names.length === 1 && removed.file !== location.file ? removed : location;
    }
    const hint = path.posix.basename(stemOf(location.file));
    return removed ?? sources.find(names, hint) ?? sources.find([], "index") ?? MANIFEST;
  };
  const placed: RawFinding[] = [];
  for (const finding of findings) {
    const location = await place(finding);
    // An effect has no edit of its own to look for.
    const effects = finding.effects?.map((effect) =>
      tracked.has(effect.location.file) ? effect : { ...effect, location },
    );
    placed.push({ ...finding, location, effects });
  }
  return placed;
}

const MANIFEST: Location = { file: "package.json", line: 1 };

function isOwnCode(file: string): boolean {
  const isHidden = /(?:^|\/)\./.test(file);
  return isCode(file) && !isAccessory(file) && !isHidden;
}

/** The patterns of a line that introduces a name, the surest first. */
function patternsOf(name: string, isMember: boolean): RegExp[] {
  const word = `(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`;
  const declaration = `\\b(?:function\\*?|class|interface|type|enum|namespace|const|let|var)\\s+${word}`;
  const member = `^\\s*(?:[a-z]+\\s+)*["']?${word}["']?\\s*(?:[?!]?\\s*[:(<=,;]|$)`;
  const patterns = isMember
    ? [member, declaration, `@prop(?:erty)?\\b.*${word}`, `${word}\\??:`]
    : [
        `^\\s*export\\b.*${declaration}`,
        `^\\s*(?:export\\b|module\\.exports\\b|exports\\.)[^=(]*${word}`,
        `^(?:declare\\s+|async\\s+|abstract\\s+)*${declaration}`,
        `@(?:typedef|callback)\\b.*${word}`,
        // A line of a list of exports, which is indented once.
        `^(?:\\t| {1,4})(?:type\\s+)?(?:\\w+\\s+as\\s+)?${word},?\\s*$`,
      ];
  return patterns.map((pattern) => new RegExp(pattern));
}

function removalOf(
  names: readonly string[],
  removed: readonly RemovedLine[],
  sources: SourceIndex,
): Location | undefined {
  const [owner = "", name = owner] = [names[0], names.at(-1)];
  const inCode = removed.filter(({ file }) => isOwnCode(file));
  const isMember = names.length > 1;
  const hits = patternsOf(name, isMember).flatMap((pattern) =>
    inCode.filter(({ text }) => name !== "" && pattern.test(text)),
  );
  const declaring = sources.find([owner], "")?.file;
  const hit = isMember
    ? (hits.find(({ file }) => file === declaring) ?? hits[0])
    : (hits[0] ?? inCode.find((line) => declaring && passesOn(line, declaring)));
  return hit && { file: hit.file, line: Math.min(hit.line, sources.lengthOf(hit.file)) };
}

/** Whether the line is an `export *` from the file, or from a folder that holds it. */
function passesOn({ file, text }: RemovedLine, declaring: string): boolean {
  const specifier = /^\s*export (?:type )?\* from ["'](\.[^"']*)/.exec(text)?.[1];
  const target = specifier && stemOf(path.posix.join(path.posix.dirname(file), specifier));
  return target !== undefined && isWithin(stemOf(declaring), target.replace(/\/index$/, ""));
}

class SourceIndex {
  readonly #files: readonly string[];
  readonly #linesOf: (file: string) => string[];

  constructor(folder: string, files: readonly string[]) {
    const levelOf = (file: string): number => file.split("/").length;
    this.#files = files.toSorted((a, b) => levelOf(a) - levelOf(b));
    this.#linesOf = remembered((file) => readText(path.join(folder, file)).split("\n"));
  }

  /** The declaration of as many of the names as can be found, or else the file named like `hint`. */
  find([owner, ...members]: readonly string[], hint: string): Location | undefined {
    const isHinted = (file: string): boolean => path.posix.basename(stemOf(file)) === hint;
    const hinted = this.#files.filter(isHinted);
    const files = [...hinted, ...this.#files.filter((file) => !isHinted(file))];
    let place = owner === undefined ? undefined : this.#search(patternsOf(owner, false), files, 0);
    for (const member of members) {
      place &&= this.#search(patternsOf(member, true), [place.file], place.line - 1) ?? place;
    }
    return place ?? (hinted[0] === undefined ? undefined : { file: hinted[0], line: 1 });
  }

  lengthOf(file: string): number {
    return this.#linesOf(file).findLastIndex((text) => text !== "") + 1 || 1;
  }

  #search(
    patterns: readonly RegExp[],
    files: readonly string[],
    from: number,
  ): Location | undefined {
    for (const pattern of patterns) {
      for (const file of files) {
        const index = this.#linesOf(file).findIndex((text, at) => at >= from && pattern.test(text));
        if (index >= 0) return { file, line: index + 1 };
      }
    }
    return undefined;
  }
}
