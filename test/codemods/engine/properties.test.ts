import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseSource, syntaxErrorIn } from "../../../codemods/engine/project/program.js";
import { writeFiles } from "../../support/files.js";
import { HEAD, projectWith } from "../../support/projects.js";

// Starting a program is what costs, so each run takes many files.
const RUNS = { seed: 4, numRuns: 3, endOnFailure: true };

const library = (open: string, push: string) => `
  export declare class Queue { ${push}(item: unknown): Queue }
  export declare function ${open}(...values: unknown[]): Queue;
  export declare function twice(value: any): any;
  export declare function warm(): void;`;
const renames = (open: string, opened: string, push: string, pushed: string) =>
  `  - { id: a, rename: ${open}, to: ${opened} }\n  - { id: b, rename: Queue.${push}, to: ${pushed} }\n`;
const RENAMES = renames("open", "connect", "push", "enqueue");
const PATTERNS = `${RENAMES}  - { id: c, replace: twice($x), with: $x * 2 }\n  - { id: d, replace: warm(), with: "" }\n`;

// A real use is written in «marks», so the generator knows the outcome without the engine.
const gap = fc.constantFrom("", "", " ", "\t", " /* open */ ", "\n  ", " // push é\n");
const { expression } = fc.letrec<{ expression: string }>((tie) => {
  const wrapped = (write: (inner: string, gap: string) => string) =>
    fc.tuple(tie("expression"), gap).map(([inner, space]) => write(inner, space));
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("1", "-1", "'open'", '"😀 push"', "/open/", "«open»", "{ open: 1 }.open"),
      wrapped((inner, space) => `«open»(${space}${inner}${space})`),
      wrapped((inner, space) => `«open»()${space}?.«push»(${inner})`),
      wrapped((inner, space) => `new Queue()[${space}"«push»"](${inner})`),
      wrapped((inner, space) => `[${inner},${space}].push(0)`),
      wrapped((inner, space) => `twice(${space}${inner}${space})`),
      wrapped((inner, space) => `0 ||${space}${inner}`),
      wrapped((inner, space) => `\`open \${${space}${inner}}\``),
      wrapped((inner) => `[(push: 1) => push, ${inner}]`),
    ),
  };
});
const statement = fc.oneof(
  expression.map((each) => `void (${each})`),
  expression.map((each) => `twice(${each})`),
  expression.map((each) => `if (${each}) warm()`),
  expression.map((each) => `void (() => twice(${each}).length)`),
  fc.constant("warm()"),
);
const file = fc
  .record({
    head: fc.constantFrom("", "\uFEFF", "#!/usr/bin/env node\n", "'use client'\n// open\n"),
    statements: fc.array(statement, { minLength: 1, maxLength: 6 }),
    separator: fc.constantFrom(";\n", "\n", "; ", ";\n\n\t"),
    newline: fc.constantFrom("\n", "\r\n"),
    end: fc.constantFrom("", "\n"),
  })
  .map(({ head, statements, separator, newline, end }) => {
    const imports = "import { Queue,«open»,  twice, warm } from 'lib'";
    return (head + [imports, ...statements].join(separator) + end).replaceAll("\n", newline);
  });
const files = fc.array(file, { minLength: 30, maxLength: 30 });

const before = (marked: string) => marked.replaceAll(/[«»]/g, "");
const after = (marked: string) =>
  marked.replaceAll("«open»", "connect").replaceAll("«push»", "enqueue");

function projectOf(marked: string[], rules: string) {
  const names = marked.map((_, index) => `src/${index}.ts`);
  const sources = Object.fromEntries(names.map((name, index) => [name, before(marked[index])]));
  const project = projectWith(library("open", "push"), rules, sources);
  return { ...project, texts: () => names.map(project.read) };
}

test("a rename changes the uses and no other byte, and its inverse gives the input back", () =>
  fc.assert(
    fc.asyncProperty(files, async (marked) => {
      const { cwd, rules, run, texts } = projectOf(marked, RENAMES);
      await run();
      expect(texts()).toEqual(marked.map(after));
      writeFiles(cwd, { "node_modules/lib/index.d.ts": library("connect", "enqueue") });
      fs.writeFileSync(rules, HEAD + renames("connect", "open", "enqueue", "push"));
      await run({ again: true });
      expect(texts()).toEqual(marked.map(before));
    }),
    RUNS,
  ));

test("rewritten code parses, keeps its line ends, and is not changed by a second run", () =>
  fc.assert(
    fc.asyncProperty(files, async (marked) => {
      const { cwd, run, texts } = projectOf(marked, PATTERNS);
      expect(await run()).toMatchObject({ manual: [], skipped: [] });
      const once = texts();
      for (const [index, text] of once.entries()) {
        expect(syntaxErrorIn(parseSource("a.ts", text.replace("\uFEFF", "")))).toBeUndefined();
        expect(text).not.toMatch(/twice|warm/);
        expect(text).not.toMatch(marked[index].includes("\r") ? /(?<!\r)\n/ : /\r/);
      }
      expect((await run()).changed).toEqual([]);
      // These rules do not match their own output, so the same holds without the record.
      fs.rmSync(path.join(cwd, ".evenkeel"), { recursive: true });
      expect((await run()).changed).toEqual([]);
      expect(texts()).toEqual(once);
    }),
    RUNS,
  ));
