// Stands in for `@ts-morph/common` in the build, and gives the two things that are used of it.

import { createRequire } from "node:module";
import path from "node:path";
import { requireCached } from "../cache/bytecode.js";

const common = createRequire(import.meta.url).resolve("@ts-morph/common");
const compiler = requireCached(path.join(path.dirname(common), "typescript.js"));

/** A copy, since the compiler exports through getters, which slow every syntax walk. */
export const ts: unknown = Object.assign({}, compiler);

export function getLibFiles(): unknown {
  return Object(requireCached(common)).getLibFiles();
}
