import picomatch from "picomatch";
import { EvenkeelError } from "../../../base/errors.js";
import { relativePath } from "../../../base/files/paths.js";
import { lineAt } from "../../../base/files/text.js";
import { printPath } from "../../../hocon/syntax.js";
import { todo } from "../edits/comments.js";
import type { Range } from "../edits/edit.js";
import { indentAt, newlineOf, startsLine } from "../edits/style.js";
import type { TextContext } from "../rules/text-context.js";
import { type Document, type Field, type Scalar, isPath, startsWith } from "./document.js";
import { cut, insertField, removeField, spellKey, splice } from "./editing.js";
import { formatOf, parseConfig } from "./parse.js";

/**
 * The files that match, and that parse. Those that do not are listed as skipped, if they hold the
 * `clue`: a glob such as `*.conf` also finds the files of other programs.
 */
export function openConfigs(
  globs: string | readonly string[],
  rule: string,
  textContext: TextContext,
  clue: string = "",
): ConfigText[] {
  const { tree } = textContext;
  const matches = picomatch(
    [globs].flat().map((glob) => (glob.includes("/") ? glob : `**/${glob}`)),
    { dot: true },
  );
  return textContext.filesFor(rule).flatMap((file) => {
    const text = matches(relativePath(tree.root, file)) ? tree.read(file) : undefined;
    const parsed = text === undefined ? undefined : parseConfig(text, formatOf(file, text));
    if (typeof parsed === "string" && text?.includes(clue)) {
      tree.skipped.set(file, `It has a syntax error on ${parsed}`);
    }
    return typeof parsed === "object" ? new ConfigText(file, parsed, rule, textContext) : [];
  });
}

/** A JSON, YAML or HOCON file, edited key by key. Every edit is parsed before it counts. */
export class ConfigText {
  readonly file: string;
  #document: Document;
  readonly #rule: string;
  readonly #textContext: TextContext;

  constructor(file: string, document: Document, rule: string, textContext: TextContext) {
    this.file = file;
    this.#document = document;
    this.#rule = rule;
    this.#textContext = textContext;
  }

  get document(): Document {
    return this.#document;
  }

  /** The outermost fields at or below a path, in which `*` is any one name. */
  find(path: readonly string[]): Field[] {
    return this.#document.fields
      .filter((field) => startsWith(field.path, path) && field.parent.path.length < path.length)
      .toSorted((a, b) => a.start - b.start);
  }

  /** Calls `change` for each field at a path, from the last to the first, as the text then stands. */
  each(path: readonly string[], change: (field: Field) => void): void {
    for (let index = this.find(path).length - 1; index >= 0; index -= 1) {
      const field = this.find(path)[index];
      if (field) change(field);
    }
  }

  remove(field: Field): void {
    this.#commit(removeField(this.#document, field, false));
  }

  replace(range: Range, text: string): void {
    this.#commit(splice(this.#document.text, range, text));
  }

  /** Replaces a string with another, in the same quotes if they can hold it. */
  restring(scalar: Scalar, value: string): void {
    const { text, format } = this.#document;
    const quote = text[scalar.start];
    const plain = format === "json" ? /^(?:-?[\d.]+|true|false|null)$/ : /^\w[\w.-]*$/;
    const quoted = quote === "'" ? `'${value.replaceAll("'", "''")}'` : JSON.stringify(value);
    this.replace(scalar, quote !== '"' && quote !== "'" && plain.test(value) ? value : quoted);
  }

  /** `value` is in the file's own syntax. */
  add(path: readonly string[], value: string): void {
    const {
      roots: [root],
      format,
    } = this.#document;
    const separator = format === "hocon" ? " = " : ": ";
    const rest = value.startsWith("{") && format === "hocon" ? ` ${value}` : separator + value;
    if (root) {
      this.#commit(insertField(this.#document, root, path, { rest, above: [], behind: "" }));
    }
  }

  /** Says whether the field could move. It cannot where another has the path, unless that is its twin. */
  move(field: Field, path: readonly string[], hasTwin: boolean): boolean {
    const document = this.#document;
    const { format, text, roots } = document;
    const rootOf = ({ start }: Field): number =>
      roots.findLastIndex(({ fields }) => (fields[0]?.start ?? Infinity) <= start);
    const blocks = (each: Field): boolean =>
      isPath(each.path, path)
        ? !(format === "hocon" && each.section)
        : !each.section && startsWith(path, each.path);
    if (
      !hasTwin &&
      document.fields.some(
        (each) => each !== field && rootOf(each) === rootOf(field) && blocks(each),
      )
    ) {
      return false;
    }
    const home = field.parent.path;
    // In HOCON the last of two values wins, so a key keeps its place if it can.
    const staysHome =
      startsWith(path, home) &&
      path.length > home.length &&
      (format === "hocon" || path.length === home.length + 1);
    if (staysHome) {
      this.#commit(splice(text, field.key, spellKey(path.slice(home.length), format)));
      return true;
    }
    // It is first copied under a name that nothing has, so that its old section never runs empty.
    const aside = [`evenkeel-${field.start}`];
    this.#commit(splice(text, field.key, spellKey(aside, format)));
    const root = this.#document.roots[rootOf(field)];
    if (root) this.#commit(insertField(this.#document, root, path, cut(document, field)));
    this.each([...home, ...aside], (old) => this.#commit(removeField(this.#document, old, true)));
    return true;
  }

  /** Has HOCON's substitutions follow a key that moved. */
  redirect(from: readonly string[], to: (path: readonly string[]) => readonly string[]): void {
    const found = this.#document.substitutions.filter(({ path }) => startsWith(path, from));
    for (const each of found.toSorted((a, b) => b.start - a.start)) {
      this.replace(each, printPath(to(each.path)));
    }
  }

  /** Reports a field, with a comment above it where the format has comments. */
  report({ start }: Pick<Field, "start">, message: string): void {
    const { text, format } = this.#document;
    const comment = `# ${todo(this.#rule, message)}${newlineOf(text)}${indentAt(text, start)}`;
    if (format !== "json" && startsLine(text, start) && !text.slice(0, start).endsWith(comment)) {
      this.#commit(splice(text, { start, end: start }, comment));
    }
    const shift = this.#document.text.length - text.length;
    this.#textContext.report(
      this.file,
      lineAt(this.#document.text, start + shift),
      this.#rule,
      message,
    );
  }

  #commit(text: string): void {
    const parsed = parseConfig(text, this.#document.format);
    if (typeof parsed === "string") {
      const name = relativePath(this.#textContext.tree.root, this.file);
      throw new EvenkeelError(
        `Rule "${this.#rule}" would leave ${name} with a syntax error on ${parsed} Nothing was written.`,
      );
    }
    this.#document = parsed;
    this.#textContext.tree.write(this.file, text, [this.#rule]);
  }
}
