import { createRequire } from "node:module";
import Ajv from "ajv";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import picocolors from "picocolors";
import { describe, expect, test } from "vitest";
import type { CheckResult, Finding } from "../../checker/index.js";
import { formatGitHub } from "../../cli/formats/check/github.js";
import { formatMarkdown } from "../../cli/formats/check/markdown.js";
import { formatSarif } from "../../cli/formats/check/sarif.js";
import { formatText } from "../../cli/formats/check/text.js";
import { evenkeel } from "../support/cli.js";
import { prefixed, writeFiles } from "../support/files.js";
import { library, repository } from "../support/repository.js";

const context = {
  colors: picocolors.createColors(false),
  width: 60,
  lineWidth: 60,
  all: false,
  folder: "",
  accept: [],
};

/** A result that holds `text` wherever a package's own text can appear. */
function resultWith(text: string, count = 1): CheckResult {
  const finding = (index: number): Finding => ({
    package: "lib",
    baseline: "1.0.0",
    rule: "export-removed",
    severity: "breaking",
    fails: true,
    undecided: false,
    waived: null,
    reason: null,
    entry: `./${text}`,
    otherEntries: [],
    symbol: text,
    message: `${text} changed to \`${text}\` ${index}`,
    location: { file: `${text}.ts`, line: 3 },
    before: text,
    after: text,
    witness: { file: "use.mts", code: `${text}\n`, error: `TS1: ${text}`, line: 1 },
  });
  const comparison = {
    package: "lib",
    baseline: "1.0.0",
    version: text,
    allowed: "minor",
    required: "major",
    compared: "types",
    ok: false,
    incomplete: null,
  } as const;
  const findings = [
    ...Array.from({ length: count }, (_, index) => finding(index)),
    { ...finding(-1), fails: false, waived: "accepted" as const, reason: text },
  ];
  return {
    ok: false,
    comparisons: [comparison],
    findings,
    staleAcceptances: [],
    warnings: [`Mind ${text}`],
  };
}

const hostile = fc
  .array(
    fc.constantFrom(
      "`",
      "```",
      "\n",
      "\r",
      " ",
      "<img src=x>",
      "<!--",
      "[a](b)",
      "![a](b)",
      "# ",
      "*a*",
      "_a_",
      "|",
      "\\",
      "@team",
      "#1",
      "www.example.test",
      "::error::",
      "%0A",
      ",",
      "&lt;",
      "~~a~~",
      "a",
    ),
    { minLength: 1, maxLength: 8 },
  )
  .map((parts) => parts.join(""));
const settings = { seed: 20_261_221, numRuns: 400 };

describe("Markdown", () => {
  const parser = new MarkdownIt({ html: true, linkify: true });
  const structureOf = (text: string) => parser.parse(formatMarkdown(resultWith(text), context), {});

  test("has the same structure whatever a package's text is, and no mention or reference", () => {
    const blocks = structureOf("plain").map(({ type }) => type);
    const property = fc.property(hostile, (text) => {
      const tokens = structureOf(text);
      expect(tokens.map(({ type }) => type)).toEqual(blocks);
      const inline = tokens
        .flatMap(({ children }) => children ?? [])
        .filter(({ type }) => type !== "code_inline");
      expect(inline.filter(({ type, content }) => type !== "text" || /[@#]/.test(content))).toEqual(
        [],
      );
    });
    fc.assert(property, settings);
  });

  test("fits in a comment, closes its blocks, and counts what it left out", () => {
    const text = formatMarkdown(resultWith("é".repeat(5000), 300), context);
    expect(Buffer.byteLength(text)).toBeLessThan(65_536);
    expect(parser.render(text)).toMatch(/<p>\d+ more did not fit.*<\/p>\n$/);
  });
});

describe("workflow commands", () => {
  const commandsIn = (text: string) =>
    text.split(/[\r\n]/).filter((line) => line.trimStart().startsWith("::"));

  test("come only from evenkeel, whatever a package's text is", () => {
    const property = fc.property(hostile, (text) => {
      const result = resultWith(text);
      expect(
        commandsIn(
          formatText(result, context) +
            formatMarkdown(result, context) +
            formatSarif(result, context),
        ),
      ).toEqual([]);
      expect(commandsIn(formatGitHub(result, context))).toEqual([
        expect.stringMatching(/^::error file=[^,:]*,line=3,title=breaking%3A export-removed::/),
        expect.stringMatching(/^::warning::/),
      ]);
    });
    fc.assert(property, settings);
  });

  test("annotate the source line from the top of the repository, and never take the old form", async () => {
    const source = (type: string) => `\nexport function open(mode: ${type}) {}`;
    const root = repository(prefixed("libs/a/", library("lib", source('"##[error]x"'))));
    writeFiles(root, { "libs/a/src/index.ts": source("1") });
    const { status, stdout } = await evenkeel(`${root}/libs/a`, [
      "check",
      "--against",
      "git:main",
      "--format",
      "github",
    ]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/^::error file=libs\/a\/src\/index\.ts,line=2,/);
    expect(stdout).not.toContain("##[");
  });
});

test("SARIF is valid by its schema, and marks what was accepted", () => {
  const schema = createRequire(import.meta.url)(
    "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
  );
  const validate = new Ajv({ schemaId: "auto", validateSchema: false }).compile(schema);
  const property = fc.property(hostile, (text) => {
    const log = JSON.parse(formatSarif(resultWith(text), context));
    expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
    expect(log.runs[0].results).toMatchObject([
      { level: "error", ruleIndex: 0 },
      { suppressions: [{ justification: text }] },
    ]);
  });
  fc.assert(property, { ...settings, numRuns: 50 });
});
