import { EvenkeelError } from "../../../checker/errors.js";
import { isRecord } from "../../../checker/sources/text.js";

/** The format of migration files, of the journal, and of the record of what has run. */
export const FORMAT = 1;

/** Comes before any other check, since a later format may have any shape. */
export function requireKnownFormat(contents: unknown, label: string): void {
  const format = isRecord(contents) ? contents.format : undefined;
  if (typeof format !== "number" || format <= FORMAT) return;
  throw new EvenkeelError(
    `${label} has format ${format}, which needs a newer evenkeel. Upgrade evenkeel.`,
  );
}
