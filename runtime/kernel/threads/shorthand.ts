import type { Ref } from "../refs/ref.js";
import type { Directory } from "../remote/directory.js";
import type { RefFrame } from "../remote/link.js";
import { MAX_TEXT_LENGTH } from "./ring.js";

type Tell = RefFrame & { readonly kind: "tell" };

/** A message with more objects or items than this is cloned, which is faster for those. */
const MAX_PARTS = 32;

/**
 * Writes a small, plain message as JSON, for one direction of a link. A text starts with `@` and
 * names its refs, unless they are those of the text before.
 */
export class Shorthand {
  private to: Ref | undefined;
  private sender: Ref | undefined;

  constructor(private readonly directory: Directory) {}

  /** Nothing, if JSON would not copy the message exactly. After nothing, call `reset`. */
  write({ to, message, sender }: Tell): string | undefined {
    if (!isPlain(message, [])) return undefined;
    const isRepeat = to === this.to && sender === this.sender;
    this.to = to;
    this.sender = sender;
    const text = isRepeat ? JSON.stringify(message) : this.withNames(to, sender, message);
    return text.length <= MAX_TEXT_LENGTH ? text : undefined;
  }

  read(text: string): Tell {
    if (this.to && !text.startsWith("@")) {
      return { kind: "tell", to: this.to, message: JSON.parse(text), sender: this.sender };
    }
    const [to, sender, message]: [string, string | null, unknown] = JSON.parse(text.slice(1));
    this.to = this.directory.resolve(to);
    this.sender = sender === null ? undefined : this.directory.resolve(sender);
    return { kind: "tell", to: this.to, message, sender: this.sender };
  }

  /** Has the next text name its refs. */
  reset(): void {
    this.to = this.sender = undefined;
  }

  private withNames(to: Ref, sender: Ref | undefined, message: unknown): string {
    const names = [to, sender].map((ref) => ref && this.directory.describe(ref));
    return `@${JSON.stringify([...names, message])}`;
  }
}

function isPlain(value: unknown, seen: object[]): boolean {
  if (typeof value === "number") return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value === "string") return value.length <= MAX_TEXT_LENGTH;
  if (typeof value === "boolean" || value === null) return true;
  if (typeof value !== "object") return false;
  if (seen.includes(value) || seen.push(value) > MAX_PARTS) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  const isList = prototype === Array.prototype && Array.isArray(value);
  if (!isList && prototype !== Object.prototype) return false;
  const parts: unknown[] = isList ? value : Object.values(value);
  if (parts.length > MAX_PARTS) return false;
  for (let index = 0; index < parts.length; index++) if (!isPlain(parts[index], seen)) return false;
  return true;
}
