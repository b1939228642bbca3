import fs from "node:fs";
import path from "node:path";
import {
  type Document,
  type FieldNode,
  HoconSyntaxError,
  type IncludeNode,
  MAX_LENGTH,
  type ObjectNode,
  parse,
  type Span,
  type ValueNode,
} from "../../../../hocon/syntax.js";
import { filesNamed, readFile } from "./files.js";
import { TableBuilder, errorAt, type Origin, type Table, type Tree } from "./tree.js";

const MAX_INCLUDES = 1000;
const MAX_INCLUDE_DEPTH = 10;

/** The keys that lead to a value; none inside an array, where no path reaches. */
type Place = readonly string[] | undefined;

interface Inclusion {
  readonly chain: readonly string[];
  readonly mount: Place;
  readonly used: { files: number; characters: number };
}

/** The settings in a text, with includes looked for in the working directory. */
export function buildText(text: string, source: string): Table<Tree> {
  return new Builder(text, source, process.cwd(), topLevel()).root();
}

export function buildFile(file: string, inclusion: Inclusion = topLevel()): Table<Tree> {
  const text = readFile(file);
  const chain = [...inclusion.chain, fs.realpathSync(file)];
  inclusion.used.characters += text.length;
  return new Builder(text, file, path.dirname(file), { ...inclusion, chain }).root();
}

function topLevel(): Inclusion {
  return { chain: [], mount: [], used: { files: 0, characters: 0 } };
}

/** Turns the syntax of one file into a tree of settings. */
class Builder {
  private readonly document: Document;
  private offset = 0;
  private line = 1;

  constructor(
    text: string,
    private readonly source: string,
    private readonly folder: string,
    private readonly inclusion: Inclusion,
  ) {
    try {
      this.document = parse(text);
    } catch (error) {
      if (!(error instanceof HoconSyntaxError)) throw error;
      throw errorAt({ source, line: error.line }, error.message);
    }
  }

  root(): Table<Tree> {
    const { root } = this.document;
    if (root.kind === "object") return this.table(root, this.inclusion.mount);
    throw errorAt(this.originOf(root), "a config must be an object, not an array");
  }

  private table(node: ObjectNode, place: Place): Table<Tree> {
    const builder = new TableBuilder(this.originOf(node));
    for (const member of node.members) {
      if (member.kind === "field") this.field(member, place, builder);
      else for (const table of this.include(member, place)) builder.addAll(table);
    }
    return builder.finish();
  }

  private field(node: FieldNode, place: Place, builder: TableBuilder): void {
    const keys = node.key.segments.map((segment) => segment.name);
    const here = place && [...place, ...keys];
    if (node.separator?.text !== "+=") return builder.add(keys, this.value(node.value, here));
    const origin = this.originOf(node);
    if (!here) throw errorAt(origin, "+= cannot be used inside an array");
    const parts: Tree[] = [
      { kind: "reference", path: here, mount: [], optional: true, origin },
      { kind: "list", items: [this.value(node.value, undefined)], origin },
    ];
    builder.add(keys, { kind: "concatenation", parts, origin });
  }

  private value(node: ValueNode, place: Place): Tree {
    const origin = this.originOf(node);
    const { text } = this.document;
    switch (node.kind) {
      case "object":
        return this.table(node, place);
      case "array":
        return {
          kind: "list",
          items: node.elements.map((item) => this.value(item, undefined)),
          origin,
        };
      case "substitution": {
        const names = node.path.segments.map((segment) => segment.name);
        const mount = this.inclusion.mount ?? [];
        return { kind: "reference", path: names, mount, optional: node.optional, origin };
      }
      case "concatenation": {
        const parts = node.parts.flatMap((part, index) => [
          text.slice(node.parts[index - 1]?.end ?? part.start, part.start),
          this.value(part, place),
        ]);
        return { kind: "concatenation", parts, origin };
      }
      case "string":
        return { kind: "scalar", value: node.value, text: node.value, origin };
      default:
        return {
          kind: "scalar",
          value: node.value,
          text: text.slice(node.start, node.end),
          origin,
        };
    }
  }

  private include(node: IncludeNode, place: Place): Table<Tree>[] {
    const origin = this.originOf(node);
    const name = node.target.value;
    if ((node.qualifier ?? "file") !== "file" || /^[a-z][a-z\d+.-]+:\/\//i.test(name)) {
      throw errorAt(origin, `only files can be included, and ${JSON.stringify(name)} is none`);
    }
    // The format has file("...") start from the working directory.
    const target = path.resolve(node.qualifier ? process.cwd() : this.folder, name);
    const files = filesNamed(target);
    if (node.required && files.length === 0) {
      throw errorAt(origin, `the required file ${target} does not exist`);
    }
    return files.map((file) => {
      this.admit(file, origin);
      return buildFile(file, { ...this.inclusion, mount: place });
    });
  }

  private admit(file: string, origin: Origin): void {
    const { chain, used } = this.inclusion;
    if (chain.includes(fs.realpathSync(file))) {
      const names = [...chain, file].map((each) => path.basename(each));
      throw errorAt(origin, `the includes form a cycle: ${names.join(" -> ")}`);
    }
    if (chain.length > MAX_INCLUDE_DEPTH) {
      throw errorAt(origin, `includes nest deeper than the limit of ${MAX_INCLUDE_DEPTH} files`);
    }
    if (++used.files > MAX_INCLUDES || used.characters > MAX_LENGTH) {
      const limit = `${MAX_INCLUDES} files or ${MAX_LENGTH / 2 ** 20} MB`;
      throw errorAt(origin, `the includes exceed the limit of ${limit}`);
    }
  }

  /** Nodes are visited in the order of the text, so the count of lines only moves forward. */
  private originOf({ start }: Span): Origin {
    for (; this.offset < start; this.offset++) {
      if (this.document.text[this.offset] === "\n") this.line++;
    }
    return { source: this.source, line: this.line };
  }
}
