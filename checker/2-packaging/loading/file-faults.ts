// What is wrong with a file itself, whatever it imports.

import path from "node:path";
import { isJavaScriptFile } from "../../../base/files/extensions.js";
import { type Package, textIn } from "../../../base/packages/package.js";
import type { Fault } from "../../1-sources/frozen/format.js";
import { declaredFormat, requiredFile } from "../../entries/loading.js";
import type { Platform } from "../../entries/platforms.js";
import type { Script } from "../scripts/script.js";

/** A fault of a file that is known from the context. */
export interface LocalFault extends Omit<Fault, "file" | "line"> {
  readonly offset: number;
}

const DETECTS_MODULES = "^20.19.0 || >=22.7.0";

/** `isRequired` says that a `require` is waiting for the file. */
export function fileFaults(
  subject: Package,
  file: string,
  script: Script,
  platform: Platform,
  isRequired: boolean,
): LocalFault[] {
  const { error, features, topLevelAwait } = script;
  if (error) {
    const says = `does not parse: ${error.name}`;
    return [{ kind: "unparsable", subject: "", says, offset: error.offset }];
  }
  if (platform.versions === undefined) return [];
  const faults = [
    ...formatFaults(subject, file, script),
    ...[...features].map(([{ name, needs }, offset]) => newSyntax(name, needs, offset)),
  ];
  if (topLevelAwait === undefined) return faults;
  const says = "has top-level `await`, so `require` cannot load it";
  const awaits: LocalFault = isRequired
    ? { kind: "top-level-await", subject: "", says, offset: topLevelAwait }
    : newSyntax("top-level `await`", ">=14.8.0", topLevelAwait);
  return [...faults, awaits];
}

export function newSyntax(name: string, needs: string | undefined, offset: number): LocalFault {
  return needs === undefined
    ? { kind: "unparsable", subject: name, says: `uses ${name}, which Node cannot parse`, offset }
    : { kind: "new-syntax", subject: name, says: `uses ${name}`, needs, offset };
}

function formatFaults(subject: Package, file: string, script: Script): LocalFault[] {
  if (!script.isModule) return [];
  const kind = "wrong-format";
  const faults = script.undefinedGlobals
    .filter(({ name }) => !isMadeGlobal(subject, file, script, name))
    .map(({ name, offset }): LocalFault => {
      return { kind, subject: "globals", says: `is an ES module, and uses \`${name}\``, offset };
    });
  const format = declaredFormat(subject, file);
  if (format === "module") return faults;
  const syntax = { kind, subject: "syntax", offset: script.imports[0]?.offset ?? 0 } as const;
  const fault =
    format === "commonjs"
      ? { ...syntax, says: "is CommonJS, and has the syntax of an ES module" }
      : { ...syntax, says: 'is an ES module without `"type": "module"`', needs: DETECTS_MODULES };
  return [fault, ...faults];
}

/** Whether the file, or one that it imports, puts the name on the global object. */
function isMadeGlobal(subject: Package, file: string, { imports }: Script, name: string): boolean {
  const imported = imports.flatMap(({ specifier }) => {
    return requiredFile(subject, path.posix.join(path.posix.dirname(file), specifier)) ?? [];
  });
  const setsIt = new RegExp(String.raw`\bglobal(?:This)?(?:\.|\[["']|,\s*["'])${name}\b`);
  return [file, ...imported]
    .filter((each) => each === file || isJavaScriptFile(each))
    .some((each) => setsIt.test(textIn(subject, each)));
}
