// What crosses between the caller and the worker that runs the compiler.

import type { Package } from "../../base/packages/package.js";
import type { Settings } from "../config/settings.js";
import type { Pair } from "../pair.js";
import type { Draft } from "../raw-finding.js";
import type { Comparison, Incomplete } from "../result.js";

export interface Job {
  readonly packages: Pair<Package>;
  readonly settings: Settings;
  /** Compare nothing, and only confirm these findings of a comparison that was cut short. */
  readonly salvage?: readonly Draft[];
}

export interface Analysis {
  readonly drafts: readonly Draft[];
  readonly warnings: readonly string[];
  readonly compared: Comparison["compared"];
  readonly incomplete: Incomplete | null;
}

/** News of a running comparison, which is all that is left of one that has to be stopped. */
export type Progress =
  /** A break whose witness is not confirmed yet. */
  | { readonly found: Draft }
  /** The names that are about to be compared, in order. */
  | { readonly pending: readonly string[] }
  /** How many of the pending names are done. */
  | { readonly reached: number };

export type Observer = (progress: Progress) => void;
