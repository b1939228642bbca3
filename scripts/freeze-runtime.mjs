// Freezes a report under runtime/api/ for each release that has none. It needs a built dist/.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { packReleases, releases } from "./pack-runtime.mjs";

const root = path.dirname(import.meta.dirname);
const cwd = path.join(root, "runtime");

for (const { tarball } of releases().filter(({ frozen }) => !fs.existsSync(frozen))) {
  const command = [path.join(root, "dist/cli/main.js"), "report", tarball, "--release"];
  execFileSync(process.execPath, command, { cwd, stdio: "inherit" });
  // With several releases side by side, none is the current one.
  fs.rmSync(path.join(cwd, "api/current"), { recursive: true, force: true });
  // The later releases carry this report, and their own reports list it.
  packReleases();
}
