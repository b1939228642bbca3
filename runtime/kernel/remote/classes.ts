import { Deadline, Duration } from "../../model/duration.js";
import * as errors from "../../model/errors.js";
import { LogEvent } from "../../model/logging.js";
import * as messages from "../../model/messages.js";
import { ActorPath } from "../../model/path.js";
import * as status from "../../model/status.js";

const byName = new Map<string, Function>();
const byPrototype = new Map<unknown, string>();

/** Lets the instances of these classes keep their class when they cross a link. */
export function registerClasses(
  classes: Readonly<Record<string, unknown>>,
  prefix: string = "",
): void {
  for (const [key, type] of Object.entries(classes)) {
    if (typeof type !== "function" || !type.prototype) continue;
    const name = prefix + key;
    if ((byName.get(name) ?? type) !== type) {
      throw new Error(`Another message class is already registered as "${key}".`);
    }
    byName.set(name, type);
    if (!byPrototype.has(type.prototype)) byPrototype.set(type.prototype, name);
  }
}

export function classNamed(name: string): Function | undefined {
  return byName.get(name);
}

export function nameOfClass(prototype: unknown): string | undefined {
  return byPrototype.get(prototype);
}

const BUILT_IN = {
  Object,
  String,
  Number,
  Error,
  TypeError,
  RangeError,
  SyntaxError,
  ReferenceError,
  AggregateError,
};
registerClasses(
  { ...BUILT_IN, ...errors, ...messages, ...status, ActorPath, Deadline, Duration, LogEvent },
  "actors:",
);
