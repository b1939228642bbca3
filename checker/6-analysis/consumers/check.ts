import type { ProbeContext } from "../../5-probes/prover/prover.js";
import type { Settings } from "../../config/settings.js";
import type { EntryRequest } from "../../entries/requests.js";
import type { RawFinding } from "../../raw-finding.js";

/** Two versions that have been compared for the usual consumer. */
export interface Compared {
  readonly context: ProbeContext;
  readonly requests: readonly EntryRequest[];
  readonly findings: readonly RawFinding[];
  readonly settings: Settings;
}

/** Finds what breaks for one other kind of consumer. */
export type ConsumerCheck = (compared: Compared) => {
  readonly findings: readonly RawFinding[];
  /** It reached a bound on its work, and may have missed some. */
  readonly isPartial?: boolean;
};
