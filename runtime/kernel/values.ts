import { inspect, types } from "node:util";

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === "object" &&
    value !== null &&
    "then" in value &&
    typeof value.then === "function"
  );
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

/** JavaScript can throw anything, and deciders are promised an `Error`. */
export function toError(thrown: unknown): Error {
  return isError(thrown) ? thrown : new Error(show(thrown), { cause: thrown });
}

/** A value on one line, by its own `toString` where it has one. */
export function show(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "symbol") return value.description?.replace(/^actors\./, "") ?? "Symbol()";
  if (typeof value === "object" && value !== null && !Array.isArray(value)) {
    const print: unknown = Reflect.get(value, "toString");
    if (typeof print === "function" && print !== Object.prototype.toString) {
      return String(print.call(value));
    }
  }
  return inspect(value, { breakLength: Infinity, depth: 3 });
}

/** Names a message without its content, which may be large or private. */
export function kindOf(message: unknown): string {
  if (typeof message === "symbol") return show(message);
  if (typeof message !== "object" || message === null) return typeof message;
  const tag: unknown = Reflect.get(message, "type") ?? Reflect.get(message, "kind");
  return typeof tag === "string" ? tag : (message.constructor?.name ?? "Object");
}

/** Runs user code whose failure, now or later, must not reach the caller. */
export function attempt(task: () => unknown, onFailure: (error: unknown) => void): void {
  try {
    const result = task();
    if (isThenable(result)) result.then(undefined, onFailure);
  } catch (error) {
    onFailure(error);
  }
}
