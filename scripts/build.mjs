// Compiles the toolkit and packs the runtime into dist/, which is emptied first.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { packReleases } from "./pack-runtime.mjs";

const root = path.dirname(import.meta.dirname);
const compiler = path.dirname(createRequire(import.meta.url).resolve("typescript/package.json"));

fs.rmSync(path.join(root, "dist"), { recursive: true, force: true });
execFileSync(process.execPath, [path.join(compiler, "bin/tsc")], { cwd: root, stdio: "inherit" });
fs.chmodSync(path.join(root, "dist/cli/main.js"), 0o755);
fs.cpSync(path.join(root, "codemods/actors"), path.join(root, "dist/codemods/actors"), {
  recursive: true,
  filter: (file) => !file.endsWith(".ts"),
});
packReleases();
