// Many packages publish each declaration file twice, for CommonJS and for ES modules.

import path from "node:path";
import { ts } from "../../base/compiler/typescript.js";
import { stemOf } from "../../base/files/extensions.js";
import { groupBy } from "../../base/lists.js";
import type { EntryRequest, Mode } from "../entries/requests.js";
import type { LoadedVersion } from "./loaded-version.js";

/** Leads from a declaration that only `require` reaches to its copy that `import` reaches. */
export class ModuleTwins {
  readonly #version: LoadedVersion;
  readonly #files: ReadonlyMap<string, string>;

  constructor(version: LoadedVersion, requests: readonly EntryRequest[]) {
    this.#version = version;
    this.#files = pairFiles(version, requests);
  }

  /** The twin of a type that its file exports. */
  of({ name, declarations }: ts.Symbol): ts.Symbol | undefined {
    const node = declarations?.[0];
    const file = node && this.#files.get(node.getSourceFile().fileName);
    const source = file && this.#version.program.getSourceFile(file);
    if (!node || !source) return undefined;
    const found = namesDownTo(node).reduce<ts.Symbol | undefined>(
      (owner, step) => this.#version.resolve(owner?.exports?.get(step)),
      this.#version.symbolAt(source),
    );
    const isWhole = found?.name === name && found.declarations?.length === declarations?.length;
    return isWhole && found?.declarations?.[0]?.getSourceFile() === source ? found : undefined;
  }
}

function namesDownTo(node: ts.Node): ts.__String[] {
  if (ts.isSourceFile(node)) return [];
  const isNamed =
    ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node) || ts.isModuleDeclaration(node);
  const own = isNamed && node.name ? [ts.escapeLeadingUnderscores(node.name.text)] : [];
  return [...namesDownTo(node.parent), ...own];
}

/** Files are twins if they read the same but for extensions, and all that they import are twins too. */
function pairFiles(version: LoadedVersion, requests: readonly EntryRequest[]): Map<string, string> {
  const { project } = version;
  const imported = filesBehind(version, requests, "import");
  const required = [...filesBehind(version, requests, "require")].filter(
    (file) => !imported.has(file),
  );
  const files = required.length > 0 ? [...imported, ...required] : [];
  const twins = new Map<string, string>();
  for (const [first, second, third] of groupBy(files, (file) => outlineOf(version, file))) {
    if (first && second && !third && imported.has(first) && !imported.has(second)) {
      twins.set(second, first);
    }
  }
  const isApart = ([file, twin]: readonly [string, string]): boolean => {
    const [own, theirs] = [project.linksOf(file), project.linksOf(twin)];
    const targets = own.map(({ target }) => twins.get(target) ?? target);
    return targets.join("\n") !== theirs.map(({ target }) => target).join("\n");
  };
  for (
    let apart = [...twins].filter(isApart);
    apart.length > 0;
    apart = [...twins].filter(isApart)
  ) {
    for (const [file] of apart) twins.delete(file);
  }
  return twins;
}

function filesBehind(
  { project }: LoadedVersion,
  requests: readonly EntryRequest[],
  mode: Mode,
): Set<string> {
  const own = requests.filter((request) => request.mode === mode);
  const files = new Set(own.flatMap((request) => project.typesOf(request) ?? []));
  for (const file of files) for (const { target } of project.linksOf(file)) files.add(target);
  return files;
}

function outlineOf({ program }: LoadedVersion, file: string): string {
  const text = program.getSourceFile(file)?.text ?? file;
  const plain = text.replaceAll(/\.[cm]?js(?=["'])|\/\/# sourceMappingURL=.*/g, "");
  return `${stemOf(path.posix.basename(file))}\n${plain}`;
}
