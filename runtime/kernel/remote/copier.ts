import { UncloneableMessageError } from "../../model/errors.js";
import { show } from "../values.js";

/** How many steps of the way to an unfit value an error shows. */
const SHOWN_STEPS = 8;

/** Walks a value to copy it for another thread or node, and can say where a part of it is unfit. */
export abstract class Copier {
  constructor(
    /** Puts text in place of what is unfit, for errors and events that must arrive. */
    protected readonly isLenient: boolean,
    /** The way to the part in hand. */
    protected readonly trail: string[] = [],
  ) {}

  abstract copy(value: unknown): unknown;

  protected inside(step: string, value: unknown): unknown {
    this.trail.push(step);
    const copy = this.copy(value);
    this.trail.pop();
    return copy;
  }

  protected copyInto(
    fields: Record<string, unknown>,
    from: object,
    keys: readonly string[],
  ): object {
    for (const key of keys) {
      const field = this.inside(key, Reflect.get(from, key));
      if (key !== "__proto__") fields[key] = field;
      else Object.defineProperty(fields, key, { value: field, enumerable: true, writable: true });
    }
    return fields;
  }

  protected refuse(value: unknown, what: string): string {
    if (this.isLenient) return show(value);
    const steps = this.trail.slice(0, SHOWN_STEPS).join(".");
    throw new UncloneableMessageError(`${steps.replaceAll(/\.(?=[.[])/g, "")} is ${what}`);
  }
}

/** The fields of an error, which `Object.keys` does not list. */
export function keysOfError(error: Error): string[] {
  return ["name", "message", "stack", ...Object.getOwnPropertyNames(error)];
}
