import { ts } from "../../base/compiler/typescript.js";
import type { Consumer } from "../result.js";

/** What a consumer's `tsconfig.json` sets, where it differs from the usual one's. */
export type ConsumerOptions = Consumer["compilerOptions"];

/** How a consumer compiles. `skipLibCheck` costs nothing to leave off, as files are checked singly. */
const USUAL: ConsumerOptions = {
  strict: true,
  module: "nodenext",
  moduleResolution: "nodenext",
  target: "esnext",
  jsx: "preserve",
  types: [],
  noEmit: true,
  libReplacement: false,
};

const BUNDLER = { module: "preserve", moduleResolution: "bundler" };

/** Each by the words that end the message of its findings. */
export const BUNDLERS: Readonly<Record<string, ConsumerOptions>> = {
  "with a bundler": BUNDLER,
  "under the `browser` condition": { ...BUNDLER, customConditions: ["browser"] },
};

export function compilerOptionsOf(given: ConsumerOptions): ts.CompilerOptions {
  return ts.convertCompilerOptionsFromJson({ ...USUAL, ...given }, "/").options;
}
