import { EvenkeelError } from "../../base/errors.js";
import { isDeclarationFile } from "../../base/files/extensions.js";
import { listed } from "../../base/lists.js";
import type { Package } from "../../base/packages/package.js";
import { missingFiles, namedFiles } from "../entries/loading.js";
import type { EntryRequest } from "../entries/requests.js";

/** A baseline that has none of the files it names has no API to break, and would pass any check. */
export function refuseEmpty(subject: Package, requests: readonly EntryRequest[]): void {
  const named = new Set(requests.flatMap((request) => namedFiles(subject, request)));
  const missing = new Set(requests.flatMap((request) => missingFiles(subject, request)));
  const isTyped = [...subject.files].some(isDeclarationFile);
  const lacksTypes = subject.local && [...missing].some(isDeclarationFile);
  if (isTyped || !(lacksTypes || (named.size > 0 && missing.size === named.size))) return;
  throw new EvenkeelError(
    `${subject.label} has not been built: its package.json names ${listed([...missing])}, which it does not publish. ` +
      "Build it, or choose another version.",
  );
}

/**
 * An entry that no tsconfig makes is missing from fresh output. If the baseline had it, that is a
 * break. If not, some other tool builds it, and its changes would pass unseen.
 */
export function refuseUnemitted(
  subject: Package,
  requests: readonly EntryRequest[],
  baseline: Package,
): void {
  const declared = subject.output === "emitted" ? requests.filter((request) => !request.deep) : [];
  const unseen = declared.filter((request) => missingFiles(baseline, request).length > 0);
  const missing = new Set(unseen.flatMap((request) => missingFiles(subject, request)));
  if (missing.size === 0) return;
  throw new EvenkeelError(
    `The package.json of ${subject.label} names ${listed([...missing])}, which its tsconfig does not make or its files do not include. ` +
      'If another tool makes them, pass --build "npm run build".',
  );
}
