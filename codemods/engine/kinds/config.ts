import path from "node:path";
import { z } from "zod";
import { parsePath } from "../../../runtime/kernel/hocon/syntax.js";
import { type Field, isPath } from "../config/document.js";
import { type ConfigText, openConfigs } from "../config/file.js";
import { type Desk, type Kind, type Origin, advise, defineKind } from "../format/rule.js";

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
const arrivals = new WeakMap<Desk, Set<string>>();

export const configKind: Kind = defineKind("config", FIELDS, (fields, origin) => {
  const { config, key, to } = fields;
  const summary = { before: key ?? [config].flat().join(", "), after: describeOutcome(fields) };
  if (key === undefined) {
    if (to === undefined || /[/\\]/.test(to)) {
      return origin.fail("config", 'give a "key", or the file\'s new name in "to".');
    }
    return {
      subjects: [],
      words: [],
      summary,
      process: (desk) => renameFiles(config, to, origin, desk),
    };
  }
  const from = readPath(key, "key", origin);
  const target = to === undefined ? undefined : readPath(to, "to", origin);
  const isManual = summary.after === "" && !fields.drop;
  if (isManual && origin.note === undefined) {
    origin.fail(
      "key",
      'say what becomes of it: "to", "values", "value", "drop", "default" or a "note".',
    );
  }
  const process = (desk: Desk): void => {
    const arrived = arrivals.get(desk) ?? new Set<string>();
    arrivals.set(desk, arrived);
    const clue = from.find((name) => name !== "*");
    for (const file of openConfigs(config, origin.id, desk, clue)) {
      const mark = (each: readonly string[]): string => JSON.stringify([file.file, ...each]);
      const isOld = (field: Field): boolean => !arrived.has(mark(field.path));
      if (fields.default !== undefined) addDefault(file, from, fields.default);
      file.each(from, (field) => {
        if (!isOld(field)) return;
        if (isManual) file.report(field, origin.note ?? "");
        else if (fields.drop) file.remove(field);
        else if (isPath(field.path, from)) convert(file, field, fields, origin);
      });
      if (!target) continue;
      const moved = (old: readonly string[]): string[] => relocated(old, from, target);
      for (const old of new Set(
        file
          .find(from)
          .filter(isOld)
          .map((field) => JSON.stringify(field.path)),
      )) {
        const own = z.array(z.string()).parse(JSON.parse(old));
        file.each(own, (field) => {
          const hasTwin = file.document.format === "hocon" && arrived.has(mark(moved(field.path)));
          if (file.move(field, moved(field.path), hasTwin)) arrived.add(mark(moved(field.path)));
          else {
            file.report(
              field,
              advise(origin, `\`${to}\` is set already`, `Merge \`${key}\` into it.`),
            );
          }
        });
      }
      file.redirect(from, moved);
    }
  };
  return { subjects: [], words: [], isManual, summary, process };
});

function describeOutcome({ key, to, values, value, default: fallback }: Fields): string {
  const pairs = Object.entries(values ?? {}).map(([old, fresh]) => `${old} → ${fresh}`);
  const content = value ?? fallback?.toString() ?? pairs.join(", ");
  return content === "" ? (to ?? "") : `${to ?? key} = ${content}`;
}

function readPath(text: string, field: string, origin: Origin): string[] {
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

function convert(file: ConfigText, field: Field, { values, value }: Fields, origin: Origin): void {
  for (const each of field.scalars.toReversed()) {
    if (values && Object.hasOwn(values, each.text)) file.restring(each, String(values[each.text]));
  }
  if (value === undefined) return;
  const [only] = field.scalars;
  const [, operator, operand] = /^\$value\s*([*/])\s*([\d.]+)$/.exec(value) ?? [];
  const isNumber = field.scalars.length === 1 && only !== undefined && /^-?[\d.]+$/.test(only.text);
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

function renameFiles(globs: Fields["config"], name: string, origin: Origin, desk: Desk): void {
  for (const config of openConfigs(globs, origin.id, desk)) {
    const target = path.posix.join(path.posix.dirname(config.file), name);
    if (!desk.tree.exists(target)) desk.tree.move(config.file, target, origin.id);
    else {
      config.report(
        { start: 0 },
        advise(origin, `${name} exists already`, "Merge this file into it."),
      );
    }
  }
}
