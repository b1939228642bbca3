// The project that the codemods run on: the sources that six packages publish, on top of effect.

import fs from "node:fs";
import path from "node:path";
import { installOnce, scratchFolder } from "../measure.mjs";

const SOURCES = {
  "@effect/platform": "0.90.0",
  "@effect/cli": "0.69.0",
  "@effect/sql": "0.44.0",
  "@effect/rpc": "0.68.0",
  "@effect/cluster": "0.46.0",
  "@effect/experimental": "0.54.0",
};

const compilerOptions = {
  strict: true,
  exactOptionalPropertyTypes: true,
  target: "es2022",
  module: "nodenext",
  lib: ["es2022", "dom", "dom.iterable"],
  types: [],
  skipLibCheck: true,
  noEmit: true,
};

export const PROJECT = scratchFolder("tree");

export function install() {
  installOnce(PROJECT, { ...SOURCES, effect: "3.17.0" });
  const config = JSON.stringify({ compilerOptions, include: ["src"] });
  fs.writeFileSync(path.join(PROJECT, "tsconfig.json"), config);
}

/** Puts the sources in place anew, so many times over. */
export function reset(copies = 1) {
  for (const name of ["src", ".evenkeel"]) {
    fs.rmSync(path.join(PROJECT, name), { recursive: true, force: true });
  }
  for (let copy = 0; copy < copies; copy += 1) {
    for (const name of Object.keys(SOURCES)) {
      const to = path.join(PROJECT, "src", String(copy), path.basename(name));
      fs.cpSync(path.join(PROJECT, "node_modules", name, "src"), to, { recursive: true });
    }
  }
}

export function changedFiles() {
  const read = (...names) => fs.readFileSync(path.join(PROJECT, ...names), "utf8");
  return fs
    .readdirSync(path.join(PROJECT, "src/0"), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .filter((name) => {
      const [owner, ...rest] = name.split(path.sep);
      return read("src/0", name) !== read("node_modules/@effect", owner, "src", ...rest);
    });
}

/** Runs `action` while effect's declarations have the new name. */
export function withRenamed({ entry, declaration, from, to }, action) {
  const file = path.join(PROJECT, "node_modules/effect/dist/dts", `${entry}.d.ts`);
  const text = fs.readFileSync(file, "utf8");
  if (!text.includes(declaration)) throw new Error(`Delete ${PROJECT}: it has been changed.`);
  fs.writeFileSync(file, text.replace(declaration, declaration.replace(from, to)));
  try {
    return action();
  } finally {
    fs.writeFileSync(file, text);
  }
}
