// Random libraries as plain data, and the ways to write one down that all mean the same.

import fc from "fast-check";

type Type =
  | { kind: "word"; text: string }
  | { kind: "own" }
  | { kind: "named"; index: number; argument: Type }
  | { kind: "array" | "promise" | "partial" | "keys"; of: Type }
  | { kind: "union" | "function" | "conditional" | "object"; left: Type; right: Type };

interface Declaration {
  kind: "interface" | "alias" | "class" | "function";
  exported: boolean;
  members: { type: Type; form: "plain" | "optional" | "readonly" | "method" }[];
}

const { type: types } = fc.letrec<{ type: Type }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.record({
      kind: fc.constant("word"),
      text: fc.constantFrom("string", "number", "any", "null", '"a"', "Date"),
    }),
    fc.record({ kind: fc.constant("own") }),
    fc.record({ kind: fc.constant("named"), index: fc.nat(9), argument: tie("type") }),
    fc.record({
      kind: fc.constant("named"),
      index: fc.nat(9),
      argument: fc.constant({ kind: "own" }),
    }),
    fc.record({ kind: fc.constantFrom("array", "promise", "partial", "keys"), of: tie("type") }),
    fc.record({
      kind: fc.constantFrom("union", "function", "conditional", "object"),
      left: tie("type"),
      right: tie("type"),
    }),
  ) as fc.Arbitrary<Type>,
}));

export const libraries: fc.Arbitrary<Declaration[]> = fc.array(
  fc.record({
    kind: fc.constantFrom("interface", "alias", "class", "function"),
    exported: fc.boolean(),
    members: fc.array(
      fc.record({ type: types, form: fc.constantFrom("plain", "optional", "readonly", "method") }),
      { minLength: 1, maxLength: 4 },
    ),
  }),
  { minLength: 3, maxLength: 7 },
);

export const PLAIN = {
  rotation: 0,
  reverse: false,
  parameter: "T",
  hiddenPrefix: "Hidden",
  files: 1,
};

export const spellings: fc.Arbitrary<typeof PLAIN> = fc.record({
  rotation: fc.nat(6),
  reverse: fc.boolean(),
  parameter: fc.constantFrom("T", "Item"),
  hiddenPrefix: fc.constantFrom("Hidden", "Inner"),
  files: fc.integer({ min: 1, max: 3 }),
});

/** The library as a package whose `exports` map shows only its index. */
export function writeLibrary(library: Declaration[], spelling: typeof PLAIN) {
  const { rotation, reverse, parameter, hiddenPrefix, files } = spelling;
  const isExported = (index: number) =>
    library[index].exported || library[index].kind === "function";
  const nameOf = (index: number) => `${isExported(index) ? "Public" : hiddenPrefix}${index}`;
  const order = (items: string[]) => (reverse ? items.toReversed() : items);
  const named = [...library.keys()].filter((index) => library[index].kind !== "function");

  const write = (type: Type): string => {
    if (type.kind === "word") return type.text;
    if (type.kind === "own") return parameter;
    if (type.kind === "named") {
      return named.length > 0
        ? `${nameOf(named[type.index % named.length])}<${write(type.argument)}>`
        : "string";
    }
    if ("of" in type) {
      const of = write(type.of);
      return {
        array: `(${of})[]`,
        promise: `Promise<${of}>`,
        partial: `Partial<${of}>`,
        keys: `keyof (${of})`,
      }[type.kind];
    }
    const [left, right] = [write(type.left), write(type.right)];
    return {
      union: order([`(${left})`, `(${right})`]).join(" | "),
      function: `(value: ${left}) => ${right}`,
      conditional: `${parameter} extends string ? (${left}) : (${right})`,
      object: `{ ${order([`a: ${left}`, `b?: ${right}`]).join("; ")} }`,
    }[type.kind];
  };

  const declare = ({ kind, members }: Declaration, index: number) => {
    const head = `${nameOf(index)}<${parameter}>`;
    const lines = members.map(({ type, form }, position) => {
      const [name, text] = [`m${position}`, write(type)];
      return {
        plain: `${name}: ${text}`,
        optional: `${name}?: ${text}`,
        readonly: `readonly ${name}: ${text}`,
        method: `${name}(value: ${text}): ${text}`,
      }[form];
    });
    const body = order(lines).join(";\n");
    return {
      interface: `export interface ${head} {\n${body}\n}`,
      alias: `export type ${head} = {\n${body}\n};`,
      class: `export declare class ${head} {\nprivate secret;\n${body}\n}`,
      function: `export declare function ${head}(value: ${write(members[0].type)}): ${write(members.at(-1)!.type)};`,
    }[kind];
  };

  const indexes = [...library.keys()].map((index) => (index + rotation) % library.length);
  const fileOf = (index: number) => `part${(index + rotation) % files}`;
  const link = (keyword: string, index: number) =>
    `${keyword} { ${nameOf(index)} } from "./${fileOf(index)}.js";`;
  const parts = [...new Set(indexes.map(fileOf))].map((file) => {
    const lines = indexes.map((index) =>
      fileOf(index) === file ? declare(library[index], index) : link("import", index),
    );
    return [`${file}.d.ts`, lines.join("\n")];
  });
  return {
    "package.json": JSON.stringify({ type: "module", exports: { types: "./index.d.ts" } }),
    "index.d.ts": [
      ...indexes.filter(isExported).map((index) => link("export", index)),
      "export {};",
    ].join("\n"),
    ...Object.fromEntries(parts),
  };
}
