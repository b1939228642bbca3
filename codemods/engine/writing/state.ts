import fs from "node:fs";
import path from "node:path";
import type { z } from "zod";
import { EvenkeelError } from "../../../base/errors.js";
import { crossesLink } from "../../../base/files/disk.js";
import { readJson } from "../../../base/files/json.js";
import { requireKnownFormat } from "../../../base/stored/format.js";
import { FORMAT } from "../stored-format.js";

/** Where a project keeps its journal and the record of what has run. */
export function stateFolder(root: string): string {
  const folder = path.posix.join(root, ".evenkeel");
  if (crossesLink(path.posix.join(folder, "journal"))) {
    throw new EvenkeelError(`${folder} leads through a symbolic link. Make it a plain folder.`);
  }
  return folder;
}

/** Reads one of the files in that folder, if it is there. */
export function readState<T>(file: string, schema: z.ZodType<T>, remedy: string): T | undefined {
  if (!fs.existsSync(file)) return undefined;
  const value = readJson(file);
  requireKnownFormat(value, FORMAT, file);
  const { data } = schema.safeParse(value);
  if (data === undefined) throw new EvenkeelError(`${file} is damaged. ${remedy}`);
  return data;
}
