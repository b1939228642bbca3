import type { ts } from "../../../base/compiler/typescript.js";
import type { Export } from "../../3-surface/exports.js";
import type { Pair } from "../../pair.js";
import type { ProbeCode } from "../code/snippets.js";
import type { Contrivance } from "./contrivance.js";
import type { Prover } from "./prover.js";

/** The declaration that a change is put down to, in the versions that have it. */
export interface Cause extends Pair<ts.Node | undefined> {
  /** The nearest node that the old version has. */
  readonly within: ts.Node | undefined;
}

export type Role = "type" | "property" | "parameter" | "result" | "callback" | "guard";

/**
 * What kind of consumer makes the values that are given at a site.
 * - `ordinary`: one that passes them to the API.
 * - `parts`: the API takes the members of the type, but never a whole value.
 * - `assignment`: one that writes to a property of something that the API handed out.
 * - `hand-built`: one that fakes what the API only hands out. What breaks it is merely risky.
 */
export type ConsumerKind = "ordinary" | "parts" | "assignment" | "hand-built";

/** Records whether anything was found at a site or below it. */
export interface Trail {
  broke: boolean;
  readonly below: Trail[];
}

/** A place in the API that consumer code can get at, on the way from an export. */
export interface Site {
  readonly prover: Prover;
  readonly root: Export;
  /** The export's name, with the members that lead on from it. */
  readonly symbol: string;
  /** The rest of the way in words, outermost first. */
  readonly steps: readonly string[];
  readonly role: Role;
  readonly cause: Cause;
  /** The two types here are unrelated, so their members are not to blame for differing. */
  readonly pinned: boolean;
  /** The name of the unexported type that the site lies in. */
  readonly hidden: string | undefined;
  /** The old type that the root declares. Its name would follow the version, so it is spelled out. */
  readonly opened: ts.Type | undefined;
  readonly exempt: boolean;
  readonly use: ConsumerKind;
  /** Why no user would write the code that leads here, if none would. */
  readonly contrived: Contrivance | undefined;
  /** No exported value reaches the root, so its direction is a guess. */
  readonly assumed: boolean;
  /** The code around the site already fails with the new version, for another reason. */
  readonly blocked: boolean;
  readonly depth: number;
  /** How many type parameters have been given arguments on the way here. */
  readonly generics: number;
  /** One of those arguments is `unknown`, so an `unknown` here need not be the package's. */
  readonly sampledUnknown: boolean;
  /** The member of the root whose share of the budget is being spent; empty for the root's own. */
  readonly account: string;
  /** The members and signatures on the way here. A recursive type leads to them again. */
  readonly passed: readonly (ts.Node | undefined)[];
  readonly trail: Trail;
}

/** How a consumer comes by a value that the API hands out. */
export interface ValueSource {
  readonly expression: ProbeCode;
  /** Puts statements where the expression is in scope. */
  readonly wrap: (statements: ProbeCode) => ProbeCode;
  /** The object that the expression is a property of. */
  readonly receiver?: ProbeCode;
}

/** Gives the statements with which a consumer passes a value to the API. */
export type ValueSink = (value: ProbeCode) => ProbeCode;

export function sourceOf(expression: ProbeCode): ValueSource {
  return { expression, wrap: (statements) => statements };
}

export function derive(source: ValueSource, expression: ProbeCode): ValueSource {
  return { expression, wrap: source.wrap };
}

export function intoMember(site: Site, name: string): Site {
  if (site.steps.length > 0) return into(site, "property", `property \`${name}\``);
  const symbol = site.symbol + (name.startsWith("[") ? name : `.${name}`);
  const isFirstMember =
    site.depth === site.root.path.length && site.opened?.aliasSymbol === undefined;
  const account = isFirstMember && site.opened ? name : site.account;
  return { ...site, symbol, account, role: "property", depth: site.depth + 1 };
}

export function into(site: Site, role: Role, step: string): Site {
  return { ...site, role, steps: [...site.steps, step], depth: site.depth + 1 };
}

/** Starts a trail of its own, to be asked later whether anything was found below the site. */
export function tracked(site: Site): Site {
  const trail = { broke: false, below: [] };
  site.trail.below.push(trail);
  return { ...site, trail };
}

/** The site, for code that no user would write. What breaks there does not end the search for better. */
export function contrive(site: Site, contrived: Contrivance): Site {
  return isNatural(site) ? { ...site, contrived, trail: { broke: false, below: [] } } : site;
}

export function isNatural({ use, contrived }: Pick<Site, "use" | "contrived">): boolean {
  return use !== "hand-built" && contrived === undefined;
}

/** The site, inside generic code that is given these type arguments. */
export function instantiated(site: Site, list: readonly ProbeCode[]): Site {
  const sampledUnknown = site.sampledUnknown || list.includes("unknown");
  return { ...site, generics: site.generics + list.length, sampledUnknown };
}

export function hasBroken(start: Trail): boolean {
  const trails = new Set([start]);
  for (const trail of trails) for (const below of trail.below) trails.add(below);
  return [...trails].some((trail) => trail.broke);
}

/** Puts what is found from here on down to the given declarations, if they are what changed. */
export function blame(site: Site, nodes: Pair<ts.Node | undefined>): Site {
  const { versions } = site.prover.context;
  const { old, new: next } = nodes;
  const isBorrowed = (old && !versions.old.declares(old)) || (next && !versions.new.declares(next));
  if (site.pinned || isBorrowed || (!old && !next)) return site;
  const edits = old && next && site.prover.declarations.editsBehind({ old, new: next });
  // Declarations that read the same and reach no edit can differ only by their type arguments.
  if (edits?.length === 0) return site;
  return { ...site, cause: { old, new: next, within: old ?? site.cause.within } };
}
