import * as z from "zod";
import { EvenkeelError } from "../errors.js";
import { didYouMean } from "../suggestion.js";

export function validate<T>(schema: z.ZodType<T>, value: unknown, label: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new EvenkeelError(
    `${label} is not valid: ${result.error.issues.map((issue) => describe(schema, issue)).join(" ")}`,
  );
}

function describe(schema: z.ZodType, issue: z.core.$ZodIssue): string {
  const path = issue.path.map(String);
  if (issue.code !== "unrecognized_keys") {
    const problem = issue.message.replace(/^Invalid input: expected/, "must be of type");
    return `${path.length > 0 ? `"${path.join(".")}"` : "it"} ${problem}.`;
  }
  const known = keysAt(schema, path);
  const unknown = (key: string): string => {
    const advice = didYouMean(key, known) || " Remove it, or install an evenkeel that knows it.";
    return `"${[...path, key].join(".")}" is not a setting.${advice}`;
  };
  return issue.keys.map(unknown).join(" ");
}

function keysAt(schema: unknown, path: readonly string[]): string[] {
  if (schema instanceof z.ZodOptional) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((each) => keysAt(each, path));
  if (!(schema instanceof z.ZodObject)) return [];
  const [first, ...rest] = path;
  return first === undefined ? Object.keys(schema.shape) : keysAt(schema.shape[first], rest);
}

export function jsonSchemaOf(schema: z.ZodType): object {
  return z.toJSONSchema(schema, { target: "draft-7", io: "input" });
}
