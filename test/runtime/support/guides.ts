import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../../support/files.js";
import { node } from "./project.js";

/** The ids of the rows of a guide, such as `1.3-to-2.0`. */
export function rowsOf(guide: string) {
  return fs.readdirSync(path.join(ROOT, "fixtures/guides", guide));
}

/**
 * Runs a program to its end, and gives standard output, then standard error. What differs between
 * runs and releases is left out: the time and source of a log line, stack traces, and the warning
 * that a turn was slow, which a busy machine brings.
 */
export async function outputOf(cwd: string, main: string) {
  const { status, stdout, stderr } = await node(cwd, [main]);
  const text = (stdout + stderr)
    .replaceAll(/^(\[[A-Z]+\]) \[.*?\] \[.*?\]/gm, "$1")
    .replaceAll(/^.* blocked the event loop for .*\n/gm, "")
    .replaceAll(/^ +at .*\n/gm, "");
  return status === 0 ? text : `${text}Exit status ${status}\n`;
}
