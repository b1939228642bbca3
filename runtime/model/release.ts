import { ReleaseMismatchError } from "./errors.js";
import { VERSION } from "./version.js";

/** Tells this copy of the kernel from any other in the process. */
export const RELEASE: { readonly version: string } = { version: VERSION };

// Every release reads this key and the shape under it, so neither may change.
const STAMP = Symbol.for("evenkeel.actors.release");

export function stamp(type: { readonly prototype: object }): void {
  Object.defineProperty(type.prototype, STAMP, { value: RELEASE });
}

/** Throws if `value` is an actor, ref, props, config or system of another copy of the runtime. */
export function refuseForeign(value: unknown, what: string): void {
  if (typeof value !== "object" || value === null) return;
  const release: typeof RELEASE | undefined = Reflect.get(value, STAMP);
  if (release && release !== RELEASE) throw mismatch(what, release.version, VERSION);
}

export function mismatch(what: string, guest: string, host: string): ReleaseMismatchError {
  const origin = guest === host ? "a second copy of " : "";
  return new ReleaseMismatchError(
    `${what} comes from ${origin}@evenkeel/actors ${guest}, but is used with ${host}. ` +
      "One system runs on one release: `npm ls @evenkeel/actors` shows who brings which.",
  );
}
