import { createRequire } from "node:module";
import Ajv from "ajv";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import picocolors from "picocolors";
import type { Result } from "sarif";
import { describe, expect, test } from "vitest";
import type { CheckResult, Finding } from "../../checker/index.js";
import { RULES } from "../../checker/internal.js";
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
    inherited: false,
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
    witness: { file: "use.mts", code: `${text}\n`, error: `TS1: ${text}`, line: 1, remark: text },
    consumer: null,
    reaches: [
      {
        entry: `./${text}`,
        symbol: text,
        message: text,
        location: { file: `${text}.ts`, line: 9 },
      },
    ],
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
    unchecked: [`types from ${text}`],
  } as const;
  const findings = [
    ...Array.from({ length: count }, (_, index) => finding(index)),
    { ...finding(-1), fails: false, waived: "accepted" as const, reason: text },
    { ...finding(-2), severity: "compatible" as const, fails: false, inherited: true },
  ];
  return {
    ok: false,
    comparisons: [comparison],
    findings,
    staleAcceptances: [],
    warnings: [`Mind ${text}`],
    skipped: [{ package: "new", version: text, reason: "it is new" }],
    base: text,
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
        expect.stringMatching(/^::warning::new /),
        expect.stringMatching(/^::warning::Mind /),
      ]);
    });
    fc.assert(property, settings);
  });

  test.for([
    [10, /^::error file=.* 9%0A/],
    [11, /^::error::2 more errors are in the log/],
  ] as const)("fill GitHub's 10 slots with %i errors", ([count, last]) => {
    const commands = commandsIn(formatGitHub(resultWith("a", count), context));
    const errors = commands.filter((line) => line.startsWith("::error"));
    expect(errors).toHaveLength(10);
    expect(errors.at(-1)).toMatch(last);
  });

  test("put why a comparison stopped first and notes last, and leave all findings in the log", () => {
    const result = resultWith("a", 30);
    const incomplete = { reason: "Out of time.", unreached: ["b"] };
    const text = formatGitHub(
      {
        ...result,
        comparisons: result.comparisons.map((each) => ({ ...each, incomplete })),
        findings: result.findings
          .slice(0, -1)
          .map((each, index) => ({ ...each, fails: index % 2 === 1 })),
      },
      context,
    );
    expect(commandsIn(text)).toEqual([
      "::error::Out of time.",
      ...Array(8).fill(expect.stringMatching(/^::error file=/)),
      "::error::7 more errors are in the log of this step.",
      "::warning::new a: not checked, since it is new.",
      ...Array(8).fill(expect.stringMatching(/^::warning file=/)),
      "::warning::8 more warnings are in the log of this step.",
    ]);
    expect(text.match(/^breaking /gm)).toHaveLength(30);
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

test("SARIF is valid by its schema, and leaves out what was accepted", () => {
  const schema = createRequire(import.meta.url)(
    "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
  );
  const validate = new Ajv({ schemaId: "auto", validateSchema: false }).compile(schema);
  const property = fc.property(hostile, (text) => {
    const log = JSON.parse(formatSarif(resultWith(text), context));
    expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
    expect(log.runs[0].results).toMatchObject([{ level: "error", ruleIndex: 0 }]);
  });
  fc.assert(property, { ...settings, numRuns: 50 });
});

test("SARIF gives each finding a fingerprint of its own, which stays when the line moves", () => {
  const fingerprintsAt = (line: number) => {
    const result = resultWith("a", 3);
    const findings = result.findings.map((each) => ({ ...each, location: { file: "a.ts", line } }));
    const { results } = JSON.parse(formatSarif({ ...result, findings }, context)).runs[0];
    return results.map((each: Result) => each.partialFingerprints?.primaryLocationLineHash);
  };
  expect(new Set(fingerprintsAt(1)).size).toBe(3);
  expect(fingerprintsAt(2)).toEqual(fingerprintsAt(1));
});

test("SARIF describes every rule with the texts that GitHub requires, and within its limits", () => {
  const result = resultWith("a");
  const findings = RULES.map(({ id }) => ({ ...result.findings[0], rule: id }));
  const { rules } = JSON.parse(formatSarif({ ...result, findings }, context)).runs[0].tool.driver;
  expect(rules).toHaveLength(findings.length);
  for (const { shortDescription, fullDescription, help } of rules) {
    expect(shortDescription.text).toMatch(/^.{1,1024}$/s);
    expect(fullDescription.text).toMatch(/^.{1,1024}$/s);
    expect(help.text).not.toBe("");
  }
});

test("each format lists the other places of a cause, and what TypeScript 7 made of the witness", () => {
  const plain = resultWith("open");
  const remark = "TypeScript 7 compiles this.";
  const witness = { ...plain.findings[0].witness!, remark };
  const result = { ...plain, findings: [{ ...plain.findings[0], witness }] };
  for (const output of [formatText(result, context), formatMarkdown(result, context)]) {
    expect(output.replaceAll("`", "")).toContain("open (open.ts:9)");
    expect(output).toContain(remark);
  }
  const [{ relatedLocations }]: Result[] = JSON.parse(formatSarif(result, context)).runs[0].results;
  expect(relatedLocations).toMatchObject([{ physicalLocation: { region: { startLine: 9 } } }]);
});
