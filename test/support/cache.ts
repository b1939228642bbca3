import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Keeps the tests out of the user's own cache. */
export default function setup() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "evenkeel-cache-"));
  process.env.EVENKEEL_CACHE = folder;
  return () => fs.rmSync(folder, { recursive: true, force: true });
}
