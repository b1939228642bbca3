import path from "node:path";
import * as z from "zod";
import { parsePath } from "../../../hocon/syntax.js";
import { type Field, isPath } from "../config-files/document.js";
import { type ConfigText, openConfigs } from "../config-files/file.js";
import { type RuleKind, type RuleOrigin, advise, defineKind } from "../rules/rule.js";
import type { TextContext } from "../rules/text-context.js";

const scalar = z.union([z.string(), z.number(), z.boolean()]);

const FIELDS = {
  config: z
    .union([z.string().min(1), z.array(z.string().min(1)).min(1)])
    .describe("The JSON, YAML or HOCON files, as globs."),
  key: z.string().min(1).optional().describe("A dotted path, in which * is any one name."),
  to: z
    .string()
    .min(1)
    .optional()
    .describe("The key's new path; without a key, the file's new name."),
  values: z.record(z.string(), scalar).optional().describe("Each old value with its new one."),
  value: z
    .string()
    .min(1)
    .optional()
    .describe("The new value, in terms of the old $value: $value ms, or $value * 1000."),
  drop: z.literal(true).optional().describe("Removes the key."),
  default: scalar
    .optional()
    .describe("The value to write where the key's section exists without it."),
};

type Fields = z.infer<z.ZodObject<typeof FIELDS>>;

/** The paths that rules have moved keys to, which later rules of the migration must not take for old ones. */
const arrivals = new WeakMap<TextContext, Map<string, Set<string>>>();

export const configKind: RuleKind = defineKind("config", FIELDS, (fields, origin) => {
  const { config, key, to } = fields;
  const summary = { before: key ?? [config].flat().join(", "), after: describeOutcome(fields) };
  const behaviour = { subjects: [], words: [], summary };
  if (key === undefined) {
    if (to === undefined || /[/\\]/.test(to) || setsValue(fields) || fields.drop) {
      return origin.fail("config", 'give a "key", or only the file\'s new name in "to".');
    }
    return { ...behaviour, process: (textContext) => renameFiles(config, to, origin, textContext) };
  }
  const isManual = summary.after === "" && !fields.drop;
  if (isManual && origin.note === undefined) {
    origin.fail(
      "key",
      'say what becomes of it: "to", "values", "value", "drop", "default" or a "note".',
    );
  }
  if (fields.drop && (to !== undefined || setsValue(fields))) {
    origin.fail("drop", "a key that is dropped cannot get a new path or value too.");
  }
  const from = readPath(key, "key", origin);
  const target = to === undefined ? undefined : readPath(to, "to", origin);
  const rule = { fields, origin, from, target, isManual };
  return { ...behaviour, isManual, process: (textContext) => editKeys(rule, textContext) };
});

interface KeyRule {
  readonly fields: Fields;
  readonly origin: RuleOrigin;
  readonly from: readonly string[];
  readonly target: readonly string[] | undefined;
  readonly isManual: boolean;
}

function editKeys(rule: KeyRule, textContext: TextContext): void {
  const { fields, origin, from, target, isManual } = rule;
  const clue = from.find((name) => name !== "*");
  for (const file of openConfigs(fields.config, origin.id, textContext, clue)) {
    const arrived = arrivalsIn(file, textContext);
    file.each(from, (field) => {
      if (arrived.has(JSON.stringify(field.path))) return;
      if (isManual) file.report(field, origin.note ?? "");
      else if (fields.drop) file.remove(field);
      else if (isPath(field.path, from)) convert(file, field, fields, origin);
    });
    // A default is in the terms of the new version, so it is not converted.
    if (fields.default !== undefined) addDefault(file, from, fields.default);
    if (target) moveKeys(file, (old) => relocated(old, from, target), rule, arrived);
  }
}

function arrivalsIn({ file }: ConfigText, textContext: TextContext): Set<string> {
  const byFile = arrivals.get(textContext) ?? new Map<string, Set<string>>();
  const arrived = byFile.get(file) ?? new Set<string>();
  arrivals.set(textContext, byFile.set(file, arrived));
  return arrived;
}

function moveKeys(
  file: ConfigText,
  moved: (old: readonly string[]) => string[],
  { fields: { key, to }, origin, from }: KeyRule,
  arrived: Set<string>,
): void {
  const paths = new Map(file.find(from).map((field) => [JSON.stringify(field.path), field.path]));
  for (const [, old] of [...paths].filter(([mark]) => !arrived.has(mark))) {
    file.each(old, (field) => {
      const fresh = moved(field.path);
      const hasTwin = file.document.format === "hocon" && arrived.has(JSON.stringify(fresh));
      if (file.move(field, fresh, hasTwin)) arrived.add(JSON.stringify(fresh));
      else {
        file.report(field, advise(origin, `\`${to}\` is set already`, `Merge \`${key}\` into it.`));
      }
    });
  }
  file.redirect(from, moved);
}

function setsValue({ values, value, default: fallback }: Fields): boolean {
  return (values ?? value ?? fallback) !== undefined;
}

function describeOutcome({ key, to, values, value, default: fallback }: Fields): string {
  const pairs = Object.entries(values ?? {}).map(([old, fresh]) => `${old} → ${fresh}`);
  const content = value ?? fallback?.toString() ?? pairs.join(", ");
  return content === "" ? (to ?? "") : `${to ?? key} = ${content}`;
}

function readPath(text: string, field: string, origin: RuleOrigin): string[] {
  try {
    return parsePath(text.replaceAll(/(?<=^|\.)[*$@][^."]*/g, '"$&"'));
  } catch {
    return origin.fail(
      field,
      `"${text}" is not a dotted path. Put a name with a dot or a sign in it in double quotes.`,
    );
  }
}

/** The new path of a key, with each `*` standing for the name that it matched. */
function relocated(
  old: readonly string[],
  from: readonly string[],
  to: readonly string[],
): string[] {
  const matched = old.filter((_, index) => from[index] === "*");
  return [
    ...to.map((name) => (name === "*" ? (matched.shift() ?? name) : name)),
    ...old.slice(from.length),
  ];
}

function convert(
  file: ConfigText,
  field: Field,
  { values, value }: Fields,
  origin: RuleOrigin,
): void {
  for (const each of field.scalars.toReversed()) {
    const fresh = values && Object.hasOwn(values, each.text) ? values[each.text] : undefined;
    if (typeof fresh === "string") file.restring(each, fresh);
    else if (fresh !== undefined) file.replace(each, String(fresh));
  }
  if (value === undefined) return;
  const [only] = field.scalars;
  const [, operator, operand] = /^\$value\s*([*/])\s*([\d.]+)$/.exec(value) ?? [];
  const isNumber =
    field.scalars.length === 1 && only !== undefined && /^-?(?:\d+\.?\d*|\.\d+)$/.test(only.text);
  if (!only || field.scalars.length > 1 || (operator && !isNumber)) {
    file.report(
      field,
      advise(origin, "The value is not a plain one", `Change it to \`${value}\`.`),
    );
  } else if (operator) {
    const result =
      operator === "*" ? Number(only.text) * Number(operand) : Number(only.text) / Number(operand);
    file.replace(only, String(Number(result.toPrecision(15))));
  } else {
    file.restring(
      only,
      value.replaceAll("$value", () => only.text),
    );
  }
}

function addDefault(
  file: ConfigText,
  key: readonly string[],
  value: string | number | boolean,
): void {
  const parent = key.slice(0, -1);
  const homes =
    parent.length === 0
      ? [[]]
      : file
          .find(parent)
          .filter((field) => field.section ?? field.path.length > parent.length)
          .map((field) => field.path.slice(0, parent.length));
  const isBare = file.document.format !== "json" && /^[a-z][\w-]*$/i.test(String(value));
  for (const home of homes) {
    const own = [...home, ...key.slice(-1)];
    if (file.find(own).length === 0) file.add(own, isBare ? String(value) : JSON.stringify(value));
  }
}

function renameFiles(
  globs: Fields["config"],
  name: string,
  origin: RuleOrigin,
  textContext: TextContext,
): void {
  for (const config of openConfigs(globs, origin.id, textContext)) {
    const target = path.posix.join(path.posix.dirname(config.file), name);
    if (!textContext.tree.exists(target)) textContext.tree.move(config.file, target, origin.id);
    else {
      config.report(
        { start: 0 },
        advise(origin, `${name} exists already`, "Merge this file into it."),
      );
    }
  }
}
