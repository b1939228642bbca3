import semver from "semver";
import { COMPILER_VERSION } from "../../entries/requests.js";

/** Thrown where only the compiler can tell. */
export class NeedsCompiler extends Error {}

/** The compiler reads ranges by rules of its own, which agree with npm's on the simple ones. */
export function fitsCompiler(range: string): boolean {
  if (!/^(?:\*|[<>]=?\d+(?:\.\d+){0,2})$/.test(range)) throw new NeedsCompiler();
  return semver.satisfies(COMPILER_VERSION, range);
}
