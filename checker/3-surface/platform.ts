/** A type argument of a standard type that stands for what the consumer puts in. */
export interface InputArgument {
  readonly argument: number;
  /** The method that takes such a value, from the consumer. */
  readonly method: string;
}

/** Consumers only take items out of the other standard types: `push` does not make an input. */
export const INPUT_ARGUMENTS: ReadonlyMap<string, InputArgument> = new Map([
  ["Generator", { argument: 2, method: "next" }],
  ["AsyncGenerator", { argument: 2, method: "next" }],
  ["WritableStream", { argument: 0, method: "getWriter().write" }],
  ["WritableStreamDefaultWriter", { argument: 0, method: "write" }],
  ["TransformStream", { argument: 0, method: "writable.getWriter().write" }],
  ["ReadableStreamDefaultController", { argument: 0, method: "enqueue" }],
  ["TransformStreamDefaultController", { argument: 0, method: "enqueue" }],
]);
