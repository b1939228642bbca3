import { isBuiltin } from "node:module";
import path from "node:path";
import { isDeclarationFile, isJsonFile } from "../../../base/files/extensions.js";
import { isDevelopmentOnly } from "../../../base/packages/manifest.js";
import { packageOf, typesPackageOf } from "../../../base/packages/names.js";
import { textIn } from "../../../base/packages/package.js";
import type { Exemptions } from "../../config/settings.js";
import { type Pair, mapPair, whole } from "../../pair.js";
import type { DeclarationFinder } from "./finder.js";
import { NeedsCompiler } from "./needs-compiler.js";
import { type FileMention, linksIn, sayTheSame } from "./outline.js";

/** Follows the declarations of both versions in step. Throws {@link NeedsCompiler} where they part. */
export class PairedWalk {
  readonly #finders: Pair<DeclarationFinder>;
  readonly #exempt: Exemptions;
  /** The counterpart of each file so far. Two files that became one are a change. */
  readonly #partners = { old: new Map<string, string>(), new: new Map<string, string>() };

  constructor(finders: Pair<DeclarationFinder>, exempt: Exemptions) {
    this.#finders = finders;
    this.#exempt = exempt;
  }

  from(entry: Pair<string>): void {
    const pending = [entry];
    for (const files of pending) {
      if (this.#isNew(files)) pending.push(...this.#visit(files));
    }
  }

  #isNew(files: Pair<string>): boolean {
    const known = mapPair(files, (file, age) => this.#partners[age].get(file));
    if (known.old === files.new) return false;
    const inside = mapPair(files, (file, age) => this.#finders[age].relative(file));
    if (known.old || known.new || inside.old !== inside.new) throw new NeedsCompiler();
    this.#partners.old.set(files.old, files.new);
    this.#partners.new.set(files.new, files.old);
    // An installed package that both versions share cannot differ between them.
    return inside.old !== undefined || files.old !== files.new;
  }

  #visit(files: Pair<string>): Pair<string>[] {
    const texts = mapPair(files, (file, age) => textIn(this.#finders[age].subject, file));
    if (isJsonFile(files.old) && texts.old === texts.new) return [];
    const modes = mapPair(files, (file, age) => this.#finders[age].modeOf(file));
    const isAlike =
      isDeclarationFile(files.old) &&
      isDeclarationFile(files.new) &&
      modes.old === modes.new &&
      sayTheSame(texts.old, texts.new, this.#exempt);
    const links = isAlike ? linksIn(texts.new) : undefined;
    if (!links) throw new NeedsCompiler();
    return links.filter(leadsToFile).flatMap((link) => {
      const follow = (isLoose: boolean): Pair<string | undefined> =>
        mapPair(files, (file, age) => targetOf(link, file, this.#finders[age], isLoose));
      const strict = follow(false);
      const targets = (strict.old ?? strict.new) ? strict : follow(true);
      const found = whole(targets);
      // An import without types earns a warning, which takes the compiler to word.
      if (!found && (link.kind !== "bare" || targets.old || targets.new)) throw new NeedsCompiler();
      return found ?? [];
    });
  }
}

/** Both versions get the same `@types/node`, which leaves out such modules as `_http_agent`. */
function leadsToFile({ kind, specifier }: FileMention): boolean {
  if (kind === "types") return specifier !== "node";
  return kind === "path" || !isBuiltin(specifier) || /^(?:node:)?_/.test(specifier);
}

/** `isLoose` resolves as a bundler would, for an import that fails by the rules of Node. */
function targetOf(
  { kind, specifier }: FileMention,
  from: string,
  finder: DeclarationFinder,
  isLoose: boolean,
): string | undefined {
  if (kind === "path") {
    const file = path.posix.join(path.posix.dirname(from), specifier);
    return finder.exists(file) ? file : undefined;
  }
  const { local, manifest } = finder.subject;
  const name = local && finder.relative(from) ? packageOf(specifier) : undefined;
  const names = name === undefined ? [] : [name, typesPackageOf(name)];
  if (names.some((each) => isDevelopmentOnly(manifest, each))) throw new NeedsCompiler();
  return finder.find(
    specifier,
    isLoose || kind === "require" ? "require" : finder.modeOf(from),
    from,
  );
}
