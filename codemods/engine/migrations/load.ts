import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { type ErrorCode, LineCounter, isMap, isNode, isScalar, parseDocument } from "yaml";
import * as z from "zod";
import { EvenkeelError, reasonOf } from "../../../base/errors.js";
import { isFile } from "../../../base/files/disk.js";
import { isRecord } from "../../../base/files/json.js";
import { readText } from "../../../base/files/text.js";
import { isPackageName } from "../../../base/packages/names.js";
import { requireKnownFormat } from "../../../base/stored/format.js";
import { didYouMean } from "../../../base/suggestion.js";
import { KINDS } from "../kinds/kinds.js";
import { COMMON, type MigrationRule, symbolField } from "../rules/rule.js";
import { FORMAT } from "../stored-format.js";

const MAX_LENGTH = 2 ** 21;

/** The errors that YAML gives where it takes a piece of code for a map or a list. */
const UNQUOTED_CODE: ReadonlySet<ErrorCode> = new Set([
  "BAD_INDENT",
  "BLOCK_AS_IMPLICIT_KEY",
  "BLOCK_IN_FLOW",
  "MISSING_CHAR",
  "UNEXPECTED_TOKEN",
]);

export interface Migration {
  readonly file: string;
  readonly package: string;
  /** The versions whose code it takes. */
  readonly from: string;
  readonly to: string;
  /** Set for a migration that runs only when it is asked for by this name. */
  readonly name: string | undefined;
  readonly description: string | undefined;
  readonly rules: readonly MigrationRule[];
  /** What the old version calls the exports that the rules name. */
  readonly aliases: Readonly<Record<string, string>>;
  /** The longest line that its rules are to write, if they are to lay out what they change. */
  readonly width: number | undefined;
  /** Its code steps may run without `--allow-scripts`. */
  readonly isTrusted: boolean;
  /** It came with a package, whose users may be on a version that lacks some of its symbols. */
  readonly isShipped?: boolean;
}

const version = (
  description: string,
  isValid: (text: string) => unknown,
  example: string,
): z.ZodString =>
  z
    .string({ error: `must be a string like "${example}"` })
    .refine(isValid, `must be like "${example}"`)
    .describe(description);

const HEAD = {
  $schema: z.string().optional(),
  format: z
    .literal(FORMAT, { error: `must be ${FORMAT}` })
    .optional()
    .describe("The format that the file is written in. 1 by default."),
  package: z
    .string()
    .refine(isPackageName, "must be the name of a package")
    .describe("The package whose users it migrates."),
  from: version("The versions that the code is written for, as a range.", semver.validRange, "1.x"),
  to: version("The version that the code is for afterwards.", semver.valid, "2.0.0"),
  name: z
    .string()
    .regex(/^[\w-]+$/, "must consist of letters, digits and -")
    .optional()
    .describe("Makes it a side road, which runs only when --via names it."),
  description: z.string().optional().describe("The opening of its guide, in Markdown."),
  width: z
    .int()
    .min(40)
    .optional()
    .describe("Breaks changed lines that grow longer than this, and keeps sorted imports sorted."),
  extends: z.string().min(1).optional().describe("A migration file whose rules run here too."),
  aliases: z
    .record(z.string(), symbolField("An export."))
    .optional()
    .describe("For an export that the rules name, the one to look for in its place."),
};

export const migrationSchema = z
  .strictObject({ ...HEAD, rules: z.array(z.union(KINDS.map(({ schema }) => schema))) })
  .meta({ title: "evenkeel migration" });

type Path = readonly PropertyKey[];
type Fail = (at: Path, message: string, how?: { blamesKey?: boolean; cause?: unknown }) => never;

/** @throws {@link EvenkeelError} with the line and column of the first mistake. */
export function loadMigration(
  file: string,
  label: string,
  isTrusted: boolean,
  heirs: readonly string[] = [],
): Migration {
  if (!isFile(file)) throw new EvenkeelError(`The migration file ${label} does not exist.`);
  const { value, fail } = parseFile(readText(file), label);
  requireKnownFormat(value, FORMAT, label);
  const head = check(z.strictObject({ ...HEAD, rules: z.array(z.unknown()) }), value, [], fail);
  const own = head.rules.map((fields, index) =>
    readRule(fields, ["rules", index], fail, head.package, path.dirname(file)),
  );
  const inherited =
    head.extends === undefined
      ? []
      : rulesOf(head.extends, [...heirs, fs.realpathSync(file)], label, fail);
  const rules = [...own, ...inherited];
  const ids = rules.map(({ id }) => id);
  for (const [index, { id, except }] of own.entries()) {
    if (ids.indexOf(id) < index || inherited.some((rule) => rule.id === id)) {
      fail(["rules", index, "id"], `two rules have the id "${id}".`);
    }
    const unknown = except.find((other) => !ids.includes(other));
    if (unknown !== undefined) {
      fail(["rules", index, "except"], `there is no rule "${unknown}".${didYouMean(unknown, ids)}`);
    }
  }
  const { from, to, name, description, aliases = {}, width } = head;
  return {
    file,
    package: head.package,
    from,
    to,
    name,
    description,
    rules,
    aliases,
    width,
    isTrusted,
  };
}

/** The rules of the migration that the last of `heirs` extends. */
function rulesOf(
  name: string,
  heirs: readonly string[],
  heirLabel: string,
  fail: Fail,
): readonly MigrationRule[] {
  const file = path.resolve(path.dirname(heirs.at(-1) ?? ""), name);
  const label = path.posix.join(path.posix.dirname(heirLabel), name);
  if (!isFile(file)) fail(["extends"], `there is no file ${name} beside the migration.`);
  if (heirs.includes(fs.realpathSync(file))) fail(["extends"], `${name} would extend itself.`);
  return loadMigration(file, label, false, heirs).rules;
}

function parseFile(text: string, label: string): { value: unknown; fail: Fail } {
  if (text.length > MAX_LENGTH) {
    throw new EvenkeelError(`${label} is larger than the limit of ${MAX_LENGTH / 2 ** 20} MB.`);
  }
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const failAt = (offset: number, message: string, cause?: unknown): never => {
    const { line, col } = lineCounter.linePos(offset);
    throw new EvenkeelError(
      `${label}:${line}:${col}: ${message}`,
      cause === undefined ? {} : { cause },
    );
  };
  const fail: Fail = (at, message, { blamesKey = false, cause } = {}) => {
    const parent: unknown = document.getIn(at.slice(0, -1), true);
    const key = isMap(parent)
      ? parent.items.find((pair) => isScalar(pair.key) && pair.key.value === at.at(-1))?.key
      : undefined;
    const candidates: unknown[] = [blamesKey ? key : document.getIn(at, true), key, parent];
    return failAt(candidates.find(isNode)?.range?.[0] ?? 0, message, cause);
  };
  const [error] = document.errors;
  if (error) {
    const hint = UNQUOTED_CODE.has(error.code)
      ? ' Code that holds ": " or starts with { or [ needs quotes.'
      : "";
    failAt(error.pos[0], `this is not valid YAML: ${error.message.replace(/\.?$/, ".")}${hint}`);
  }
  try {
    return { value: document.toJS(), fail };
  } catch (problem) {
    return failAt(0, `this is not valid YAML: ${reasonOf(problem)}.`);
  }
}

function readRule(
  fields: unknown,
  at: Path,
  fail: Fail,
  packageName: string,
  folder: string,
): MigrationRule {
  const keys = isRecord(fields) ? Object.keys(fields) : [];
  const names = KINDS.map(({ key }) => key);
  // Some keys name one kind and are a mere field of another, which then comes first in the list.
  const kind = KINDS.find(({ key }) => keys.includes(key));
  if (!kind) {
    const strange = keys.find(
      (key) => didYouMean(key, names) !== "" && !KINDS.some(({ schema }) => key in schema.shape),
    );
    const message = `a rule needs one of the keys ${names.join(", ")}.`;
    return strange
      ? fail([...at, strange], message + didYouMean(strange, names), { blamesKey: true })
      : fail(at, message);
  }
  check(kind.schema, fields, at, fail);
  const { id, title, note, except = [] } = z.object(COMMON).parse(fields);
  const behaviour = kind.create(fields, {
    id,
    note,
    packageName,
    folder,
    fail: (field, message, cause) =>
      fail([...at, ...field.split(".")], `rule "${id}": ${message}`, { cause }),
  });
  return { ...behaviour, id, kind: kind.key, title, note, except };
}

function check<T extends z.ZodObject>(schema: T, value: unknown, at: Path, fail: Fail): z.infer<T> {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  const { issues } = result.error;
  const unknown = issues.find((each) => each.code === "unrecognized_keys");
  const [key] = unknown?.keys ?? [];
  if (unknown && key !== undefined) {
    const hint = didYouMean(key, Object.keys(schema.shape));
    return fail([...at, ...unknown.path, key], `"${key}" is not a key that belongs here.${hint}`, {
      blamesKey: true,
    });
  }
  const [issue] = issues;
  const { path: inside = [], message = "", input } = issue ?? {};
  const name = inside.length > 0 ? `"${inside.map(String).join(".")}"` : "the file";
  if (input === undefined) return fail(at, `${name} is missing.`);
  const problem = message.replace(
    /^Invalid input: expected (\w+), received \w+/,
    "must be of type $1",
  );
  const wantsString = issue?.code === "invalid_type" && issue.expected === "string";
  const hint = isRecord(input) && wantsString ? " Put code that starts with { in quotes." : "";
  return fail([...at, ...inside], `${name} ${problem}.${hint}`);
}
