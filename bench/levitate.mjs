// The checker's peer, @grafana/levitate. It is given declaration files, so it downloads nothing.

import path from "node:path";
import { installOnce, scratchFolder, timed } from "./measure.mjs";

const FOLDER = scratchFolder("levitate");
const COMMAND = path.join(FOLDER, "node_modules/@grafana/levitate/dist/bin.js");
const MAX_SECONDS = 70;

installOnce(FOLDER, { "@grafana/levitate": "0.17.2" });

/** Its status is 1 for a break, and null if it had to be stopped. */
export function levitate(before, after) {
  const args = [COMMAND, "compare", "--prev", before, "--current", after];
  const run = timed(args, { cwd: FOLDER, timeout: MAX_SECONDS * 1000 });
  return { ...run, crashed: run.status !== null && !run.stdout.includes("ADDITIONS") };
}
