import { EvenkeelError } from "../errors.js";
import { isRecord } from "../files/json.js";

/** Comes before any other check of a stored file, since a later format may have any shape. */
export function requireKnownFormat(contents: unknown, newest: number, label: string): void {
  const format = isRecord(contents) ? contents.format : undefined;
  if (typeof format !== "number" || format <= newest) return;
  throw new EvenkeelError(
    `${label} has format ${format}, which needs a newer evenkeel. Upgrade it.`,
  );
}
