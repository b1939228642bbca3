import { moduleNameOf } from "../../../base/files/extensions.js";
import type { Access } from "../../3-surface/exports.js";

/**
 * Consumer code under construction. It is plain text, so that pieces can be joined freely, with
 * marks in it: one for each name that needs an import or a declaration, and a pair around the focus.
 */
export type ProbeCode = string;

// Control characters, which the compiler's printer and JSON both escape in a package's strings.
const MARK = "\u0001";
const FOCUS_START = "\u0002";
const FOCUS_END = "\u0003";
const INFERABLE = "\u0004";

/** Marks the part of a probe that is under test. */
export function focus(code: ProbeCode): ProbeCode {
  return FOCUS_START + code.replaceAll(FOCUS_START, "").replaceAll(FOCUS_END, "") + FOCUS_END;
}

/** Marks type arguments that the call would infer. */
export function inferable(code: ProbeCode): ProbeCode {
  return INFERABLE + code + INFERABLE;
}

export function withoutInferable(code: ProbeCode): ProbeCode {
  return code
    .split(INFERABLE)
    .filter((_, index) => index % 2 === 0)
    .join("");
}

/** A name in consumer code, and what must stand above the code for it to exist. */
interface NeededName {
  readonly name: string;
  readonly import?: { readonly specifier: string; readonly form: ImportForm; readonly of: string };
  readonly setup?: string;
  /** The name cannot be chosen, as for a global. */
  readonly fixed?: boolean;
  declaration?: ProbeCode;
}

export type ImportForm = "named" | "namespace" | "require";

/** A finished consumer module. */
export interface Assembled {
  readonly text: string;
  readonly focus: { readonly start: number; readonly end: number };
  /** What it imports, sorted. */
  readonly specifiers: readonly string[];
}

/** Hands out names for consumer code, and turns such code into a module with only what it needs. */
export class Snippets {
  readonly #needs: NeededName[] = [];
  readonly #imports = new Map<string, ProbeCode>();

  local(name: string): ProbeCode {
    return this.#add({ name });
  }

  /** A name whose declaration `write` gives. The declaration may use the name itself. */
  declared(name: string, write: (name: ProbeCode) => ProbeCode): ProbeCode {
    const need: NeededName = { name };
    const code = this.#add(need);
    need.declaration = write(code);
    return code;
  }

  /** Whether the code needs one of the names, itself or in the declarations of those that it needs. */
  needsAny(code: ProbeCode, names: readonly ProbeCode[]): boolean {
    const used = new Set(this.#usedBy(code));
    return names.some((name) => this.#marked(name).some((need) => used.has(need)));
  }

  /** A value that the consumer is taken to have. */
  constant(name: string, type: ProbeCode): ProbeCode {
    return this.declared(name, (own) => `declare const ${own}: ${type};`);
  }

  /** Stands for no text, but makes the module import `specifier` for its side effects. */
  loading(specifier: string): ProbeCode {
    return this.#add({ name: "", setup: specifier, fixed: true });
  }

  imported(specifier: string, form: ImportForm, of: string, name: string = of): ProbeCode {
    const key = JSON.stringify([specifier, form, of]);
    const code = this.#imports.get(key) ?? this.#add({ name, import: { specifier, form, of } });
    this.#imports.set(key, code);
    return code;
  }

  /** The expression or type name by which a consumer reaches an export. */
  access({ request, via, path, setup }: Access, defaultName: string): ProbeCode {
    const [first = "", ...rest] = path;
    const prefix = setup === undefined ? "" : this.loading(setup);
    if (via === "whole") {
      const name =
        moduleNameOf(request.specifier)
          .replace(/\/index$/, "")
          .split("/")
          .at(-1) ?? "";
      return (
        prefix + this.imported(request.specifier, "require", "", name) + path.map(member).join("")
      );
    }
    const head =
      via === "global"
        ? this.#add({ name: first, fixed: true })
        : this.imported(
            request.specifier,
            "named",
            first,
            first === "default" ? defaultName : first,
          );
    return prefix + head + rest.map(member).join("");
  }

  assemble(body: ProbeCode): Assembled {
    const used = this.#usedBy(body);
    const names = chooseNames(
      used,
      [body, ...used.map((need) => need.declaration ?? "")].join("\n"),
    );
    const resolve = (code: ProbeCode): string =>
      code
        .replaceAll(INFERABLE, "")
        .split(MARK)
        .map((part, index) => (index % 2 === 0 ? part : names.get(this.#needs[Number(part)])))
        .join("");
    const imports = importLines(used, names);
    const declarations = used.flatMap((need) => need.declaration ?? []).map(resolve);
    const head = imports.length > 0 ? imports : ["export {};"];
    const marked = indent([...head, "", ...declarations, resolve(body), ""].join("\n"));
    const specifiers = used.flatMap((need) =>
      [need.import?.specifier ?? [], need.setup ?? []].flat(),
    );
    return {
      text: marked.replace(FOCUS_START, "").replace(FOCUS_END, ""),
      focus: { start: marked.indexOf(FOCUS_START), end: marked.indexOf(FOCUS_END) - 1 },
      specifiers: [...new Set(specifiers)].toSorted(),
    };
  }

  #add(need: NeededName): ProbeCode {
    return `${MARK}${this.#needs.push(need) - 1}${MARK}`;
  }

  #marked(code: ProbeCode): NeededName[] {
    const ids = code.split(MARK).filter((_, index) => index % 2 === 1);
    return ids.flatMap((id) => this.#needs[Number(id)] ?? []);
  }

  /** The needs of some code, each after those of its own declaration. */
  #usedBy(body: ProbeCode): NeededName[] {
    const seen = new Set<NeededName>();
    const ordered: NeededName[] = [];
    const visit = (code: ProbeCode): void => {
      for (const need of this.#marked(code)) {
        if (seen.has(need)) continue;
        seen.add(need);
        visit(need.declaration ?? "");
        ordered.push(need);
      }
    };
    visit(body);
    return ordered;
  }
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

/** A string literal that holds nothing but printable text. */
export function quote(text: string): string {
  return JSON.stringify(text).replaceAll(
    /[\u007f-\u009f\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function member(name: string): string {
  return isIdentifier(name) ? `.${name}` : `[${quote(name)}]`;
}

const RESERVED = new Set(
  `any arguments await boolean break case catch class const continue debugger default delete do else
  enum eval export exports extends false finally for function if implements import in instanceof
  interface let module never new null number object package private protected public require return
  static string super switch symbol this throw true try typeof undefined unknown var void while with
  yield`.split(/\s+/),
);

/** Imports get first choice, and no name may hide a global that the code uses. */
function chooseNames(
  used: readonly NeededName[],
  code: ProbeCode,
): Map<NeededName | undefined, string> {
  const globals = code.match(/(?<![\w$."'])[A-Z][\w$]*(?![\w$]*\??:)/g) ?? [];
  const taken = new Set([
    ...globals,
    ...used.filter((need) => need.fixed).map((need) => need.name),
  ]);
  const names = new Map<NeededName | undefined, string>();
  for (const need of used.toSorted((a, b) => Number(!a.import) - Number(!b.import))) {
    const camel = need.name.replaceAll(/[^\w$]+(\w?)/g, (_, next: string) => next.toUpperCase());
    const plain = isIdentifier(camel) ? camel : "value";
    const base = RESERVED.has(plain) ? `${plain}Value` : plain;
    let name = need.fixed ? need.name : base;
    for (let count = 2; !need.fixed && taken.has(name); count += 1) name = `${base}${count}`;
    taken.add(name);
    names.set(need, name);
  }
  return names;
}

function importLines(
  used: readonly NeededName[],
  names: Map<NeededName | undefined, string>,
): string[] {
  const lines: string[] = [];
  const named = new Map<string, string[]>();
  for (const need of used) {
    if (!need.import) continue;
    const { specifier, form, of } = need.import;
    const name = names.get(need) ?? of;
    if (form === "require") lines.push(`import ${name} = require(${quote(specifier)});`);
    else if (form === "namespace") lines.push(`import * as ${name} from ${quote(specifier)};`);
    else if (of === "default") lines.push(`import ${name} from ${quote(specifier)};`);
    else {
      const item = name === of ? name : `${isIdentifier(of) ? of : quote(of)} as ${name}`;
      named.set(specifier, [...(named.get(specifier) ?? []), item]);
    }
  }
  for (const [specifier, items] of named) {
    lines.push(`import { ${items.toSorted().join(", ")} } from ${quote(specifier)};`);
  }
  const imported = new Set(used.map((need) => need.import?.specifier));
  const setups = new Set(used.flatMap(({ setup }) => (setup && !imported.has(setup) ? setup : [])));
  return [...[...setups].map((specifier) => `import ${quote(specifier)};`), ...lines];
}

/** Indents by the brackets that end and start lines. */
function indent(text: string): string {
  let depth = 0;
  const lines = text.split("\n").map((raw) => {
    const line = raw.trim();
    const bare = line.replace(FOCUS_START, "").replace(FOCUS_END, "");
    if (/^[}\])]/.test(bare)) depth = Math.max(0, depth - 1);
    const indented = line === "" ? "" : "  ".repeat(depth) + line;
    if (/[{[(]$/.test(bare)) depth += 1;
    return indented;
  });
  return lines.join("\n");
}
