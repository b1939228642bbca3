// Compiles each module into build/, and makes from that what is published, in dist/.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { bundle, rollUpDeclarations } from "./bundle.mjs";
import { packReleases } from "./pack-runtime.mjs";

const root = path.dirname(import.meta.dirname);
const at = (name) => path.join(root, name);
const compiler = path.dirname(createRequire(import.meta.url).resolve("typescript/package.json"));

for (const folder of ["build", "dist"]) fs.rmSync(at(folder), { recursive: true, force: true });
execFileSync(process.execPath, [path.join(compiler, "bin/tsc")], { cwd: root, stdio: "inherit" });
await bundle();
await rollUpDeclarations();
for (const from of ["codemods/actors", "build/codemods/actors"]) {
  fs.cpSync(at(from), at("dist/codemods/actors"), {
    recursive: true,
    filter: (file) => !file.endsWith(".ts"),
  });
}
packReleases();
