const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** What the language itself defines, with the types of TypeScript's standard library. */
export const LANGUAGE_GLOBALS: ReadonlySet<string> = words(
  `undefined NaN Infinity globalThis isFinite isNaN parseFloat parseInt decodeURI decodeURIComponent
  encodeURI encodeURIComponent Object Function Boolean Symbol Number BigInt Math Date String RegExp
  Error AggregateError EvalError RangeError ReferenceError SyntaxError TypeError URIError Array
  Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array
  Float64Array BigInt64Array BigUint64Array Map Set WeakMap WeakSet WeakRef FinalizationRegistry
  ArrayBuffer SharedArrayBuffer DataView Atomics JSON Iterator Promise Proxy Reflect Intl
  Awaited Partial Required Readonly Record Pick Omit Exclude Extract NonNullable Parameters
  ConstructorParameters ReturnType InstanceType NoInfer Uppercase Lowercase Capitalize Uncapitalize
  ReadonlyArray ReadonlyMap ReadonlySet ArrayLike PromiseLike PropertyKey Iterable IterableIterator
  AsyncIterable AsyncIterator AsyncIterableIterator Generator AsyncGenerator`,
);

/** What browsers and Node add. A package may well export one of these names itself. */
export const HOST_GLOBALS: ReadonlySet<string> = words(
  `console setTimeout clearTimeout setInterval clearInterval setImmediate queueMicrotask
  structuredClone fetch Request Response Headers FormData Blob URL URLSearchParams AbortController
  AbortSignal TextEncoder TextDecoder ReadableStream WritableStream TransformStream atob btoa crypto
  performance process Buffer window document navigator localStorage sessionStorage`,
);
