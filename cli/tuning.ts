import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // A job is over before inlined code repays the core that it takes to compile.
  "--no-turbo-inlining",
  // Syntax trees live to the end, so a worker's heap starts at a size that holds them.
  "--min-semi-space-size=32",
  "--initial-old-space-size=400",
  // By default the heap may grow to four times what is in use, which a large project cannot afford.
  "--heap-growing-percent=50",
];

/** Suits V8 to a short run of the compiler. Only the command does this, since it owns its process. */
export function tuneForCompiler(): void {
  setFlagsFromString(FLAGS.join(" "));
}
