import type { LiteralNode, PathNode, SegmentNode, Span, StringNode } from "./nodes.js";

/** Text that is not HOCON. The message gives the cause alone; the fields give the place. */
export class HoconSyntaxError extends Error {
  override readonly name: string = "HoconSyntaxError";
  readonly offset: number;
  readonly line: number;

  constructor(reason: string, text: string, offset: number) {
    super(reason);
    this.offset = offset;
    this.line = text.slice(0, offset).split("\n").length;
  }
}

// JavaScript's \s is the format's whitespace, except for the four separator characters.
const SEPARATORS = String.raw`\x1c-\x1f`;
const SPACE = new RegExp(String.raw`(?:[^\S\n]|[${SEPARATORS}])+`, "y");
const FORBIDDEN = String.raw`\s${SEPARATORS}$"{}[\]:=,+#\x60^?!@*&\\/`;
const UNQUOTED = new RegExp(`(?:[^${FORBIDDEN}]+|/(?!/))+`, "y");
const UNQUOTED_KEY = new RegExp(`(?:[^.${FORBIDDEN}]+|/(?!/))+`, "y");
const COMMENT = /(?:#|\/\/)(?:[^\r\n]|\r(?!\n))*/y;
const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const KEYWORD = /true|false|null/y;
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]+/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Reads the tokens of HOCON. Each method moves past what it returns. */
export class Scanner {
  readonly text: string;
  readonly comments: Span[] = [];
  offset = 0;

  constructor(text: string) {
    this.text = text;
  }

  get atEnd(): boolean {
    return this.offset >= this.text.length;
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.offset);
  }

  take(token: string): Span | undefined {
    if (!this.sees(token)) return undefined;
    const start = this.offset;
    this.offset += token.length;
    return { start, end: this.offset };
  }

  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  space(): string {
    return this.match(SPACE) ?? "";
  }

  /** Skips space, comments and line ends, and tells whether a line ended. */
  blank(): boolean {
    for (let sawNewline = false; ; sawNewline = true) {
      this.space();
      const start = this.offset;
      if (this.match(COMMENT)) this.comments.push({ start, end: this.offset });
      this.space();
      if (!this.take("\n")) return sawNewline;
    }
  }

  simpleValue(): StringNode | LiteralNode | undefined {
    const start = this.offset;
    if (this.sees('"')) return this.quoted();
    const number = this.match(NUMBER);
    if (number) return { kind: "number", value: Number(number), start, end: this.offset };
    const word = this.match(KEYWORD);
    if (word === "null") return { kind: "null", value: null, start, end: this.offset };
    if (word) return { kind: "boolean", value: word === "true", start, end: this.offset };
    const value = this.match(UNQUOTED);
    if (value === undefined) return undefined;
    return { kind: "string", quotes: "none", value, start, end: this.offset };
  }

  quoted(): StringNode {
    const start = this.offset;
    if (this.take('"""')) return this.tripleQuoted(start);
    if (!this.take('"')) this.expected("a quoted string");
    while (!this.take('"')) {
      if (this.match(PLAIN_CHARACTERS) ?? this.match(ESCAPE)) continue;
      if (this.sees("\\")) this.fail("this escape is not valid; write \\\\ for a backslash");
      if (this.sees("\t")) this.fail("a quoted string cannot hold a tab; write \\t");
      this.fail("this string is not closed on its line", start);
    }
    const value = String(JSON.parse(this.text.slice(start, this.offset)));
    return { kind: "string", quotes: "double", value, start, end: this.offset };
  }

  private tripleQuoted(start: number): StringNode {
    const close = this.text.indexOf('"""', this.offset);
    if (close < 0) this.fail('this string has no closing """', start);
    this.offset = close;
    // Quotes beyond the closing three belong to the string.
    this.match(/"+/y);
    const value = this.text.slice(start + 3, this.offset - 3);
    return { kind: "string", quotes: "triple", value, start, end: this.offset };
  }

  path(): PathNode {
    const start = this.offset;
    const segments = [this.segment()];
    while (this.take(".")) segments.push(this.segment());
    return { segments, start, end: this.offset };
  }

  private segment(): SegmentNode {
    const start = this.offset;
    let name = "";
    for (;;) {
      const end = this.offset;
      const space = this.space();
      const piece = this.sees('"') ? this.quoted().value : this.match(UNQUOTED_KEY);
      if (piece === undefined && !(space && this.sees("."))) {
        this.offset = end;
        if (end === start) this.expected('a key (an empty one is written "")');
        return { name, start, end };
      }
      name += space + (piece ?? "");
    }
  }

  expected(what: string): never {
    const character = this.text.charAt(this.offset);
    const hint = /[$:=+`^?!@*&\\]/.test(character) ? ". Put text that holds it in quotes" : "";
    const found = this.atEnd ? "the end of the text" : JSON.stringify(character);
    this.fail(`expected ${what}, but found ${found}${hint}`);
  }

  fail(reason: string, offset: number = this.offset): never {
    throw new HoconSyntaxError(reason, this.text, offset);
  }
}
