import type { RouterOptions } from "../../model/routers.js";
import type { Ref } from "../refs/ref.js";

/** Picks the routee, or the routees, for a message. There is always at least one to pick from. */
export type Pick = (routees: readonly Ref[], message: unknown) => Ref | readonly Ref[] | undefined;

export type Logic = (options: RouterOptions) => Pick;

export const LOGICS: ReadonlyMap<string, Logic> = new Map<string, Logic>([
  ["round-robin", roundRobin],
  ["random", () => (routees) => routees[Math.floor(Math.random() * routees.length)]],
  ["broadcast", () => (routees) => routees],
  ["smallest-mailbox", () => (routees) => least(routees, (routee) => routee.backlog)],
  ["consistent-hashing", consistentHashing],
]);

function roundRobin(): Pick {
  let turn = 0;
  return (routees) => routees[turn++ % routees.length];
}

/** Rendezvous hashing: when a routee comes or goes, only its own keys move. */
function consistentHashing({ hashKey = ownKey }: RouterOptions): Pick {
  const seeds = new WeakMap<Ref, number>();
  const seedOf = (routee: Ref): number => {
    const seed = seeds.get(routee) ?? hash(routee.path.toString());
    seeds.set(routee, seed);
    return seed;
  };
  return (routees, message) => {
    const key = hashKey(message);
    if (key === undefined) return undefined;
    const hashed = hash(String(key));
    return least(routees, (routee) => scramble(hashed ^ seedOf(routee)));
  };
}

function ownKey(message: unknown): string | number | undefined {
  const key: unknown = Reflect.get(Object(message), "consistentHashKey");
  return typeof key === "string" || typeof key === "number" ? key : undefined;
}

function least(routees: readonly Ref[], score: (routee: Ref) => number): Ref {
  return routees.reduce((best, routee) => (score(routee) < score(best) ? routee : best));
}

export function hash(text: string): number {
  let value = 0;
  for (let index = 0; index < text.length; index++) {
    value = scramble(value + text.charCodeAt(index));
  }
  return value;
}

/** The finalizer of MurmurHash3. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
