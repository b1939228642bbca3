import { InvalidActorNameError } from "../../model/errors.js";
import { type Key, keyOf } from "../refs/names.js";
import type { Ref } from "../refs/ref.js";

export interface Restarts {
  count: number;
  windowStart: number;
  streak: number;
  lastStart: number;
}

const VALID_NAME = /^(?!\$|\.\.?$)(?:[\w\-.:@&=+,!~*'$;]|%[\da-fA-F]{2})+$/;

/** An actor's children. A name stays taken until the parent has seen the death. */
export class Children {
  readonly byKey = new Map<Key, Ref>();
  /** Those that the parent has told to stop. */
  readonly dying = new Set<Ref>();
  private restarts: WeakMap<Ref, Restarts> | undefined;
  private unnamed = 0;

  /** Checks the name for a new child, or makes one up. */
  admit(name: string | undefined, parent: Ref): Key {
    if (name === undefined) return this.unnamed++;
    if (typeof name !== "string" || !VALID_NAME.test(name)) {
      throw new InvalidActorNameError(
        `${JSON.stringify(name)} is not a valid actor name. Use ASCII letters, digits, ` +
          "%-escapes and -_.:@&=+,!~*'$; and do not start with $.",
      );
    }
    if (!this.byKey.has(name)) return name;
    throw new InvalidActorNameError(
      `The actor name "${name}" is not unique: ${parent.path.toString()} has such a child.`,
    );
  }

  named(name: string): Ref | undefined {
    return this.byKey.get(keyOf(name));
  }

  has(child: Ref): boolean {
    return this.byKey.get(child.key) === child;
  }

  remove(child: Ref): boolean {
    this.dying.delete(child);
    return this.has(child) && this.byKey.delete(child.key);
  }

  restartsOf(child: Ref): Restarts {
    const record = this.restarts?.get(child) ?? {
      count: 0,
      windowStart: 0,
      streak: 0,
      lastStart: 0,
    };
    (this.restarts ??= new WeakMap()).set(child, record);
    return record;
  }
}
