import fs from "node:fs";
import path from "node:path";
import { z } from "zod";
import { EvenkeelError } from "../../../checker/errors.js";
import { readJson } from "../../../checker/sources/text.js";
import { crossesLink } from "../project/tree.js";

/** Where a project keeps its journal and the record of what has run. */
export function stateFolder(root: string): string {
  const folder = path.posix.join(root, ".evenkeel");
  if (crossesLink(path.posix.join(folder, "journal"))) {
    throw new EvenkeelError(`${folder} leads through a symbolic link. Make it a plain folder.`);
  }
  return folder;
}

/** Reads one of our own files, whose `format` is 1. */
export function readState<T>(file: string, schema: z.ZodType<T>, remedy: string): T | undefined {
  if (!fs.existsSync(file)) return undefined;
  const value = readJson(file);
  const format = z.object({ format: z.number() }).safeParse(value).data?.format ?? 0;
  if (format > 1) {
    throw new EvenkeelError(
      `${file} has format ${format}, which needs a newer evenkeel. Upgrade it.`,
    );
  }
  const { data } = schema.safeParse(value);
  if (data === undefined) throw new EvenkeelError(`${file} is damaged. ${remedy}`);
  return data;
}
