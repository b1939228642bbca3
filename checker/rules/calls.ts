import { type Definition, declarations } from "./rule.js";

export const CALL_RULES = {
  "parameter-required": {
    severity: "breaking",
    scope: "types",
    summary: "A call needs more arguments than it did.",
    explanation:
      "A required parameter was added, or an optional one became required. A parameter that " +
      "takes `undefined` is still required unless it has a `?`.",
    remedy: "Make the parameter optional and give it a default, or add an overload.",
    example: declarations(
      "export function open(path?: string): void;",
      "export function open(path: string): void;",
    ),
  },
  "parameter-removed": {
    severity: "breaking",
    scope: "types",
    summary: "A call may no longer pass an argument that it could.",
    explanation:
      "The compiler rejects a call with more arguments than the function has parameters.",
    remedy: "Keep the parameter, ignore it, and say so in its documentation.",
    example: declarations(
      "export function open(path: string, mode?: number): void;",
      "export function open(path: string): void;",
    ),
  },
  "parameter-narrowed": {
    severity: "breaking",
    scope: "types",
    summary: "A parameter no longer takes a value that it took.",
    explanation:
      "Calls that pass such a value stop compiling. Going from `any` to a concrete type " +
      "counts, and so does demanding a `this`.",
    remedy: "Go on taking the old type, in a union or in an overload marked `@deprecated`.",
    example: declarations(
      "export function open(path: string | URL): void;",
      "export function open(path: string): void;",
    ),
  },
  "signature-removed": {
    severity: "breaking",
    scope: "types",
    isRemoval: true,
    summary: "An overload, or a way to call or construct a value, is gone.",
    explanation: "Calls that matched only that signature stop compiling.",
    remedy: "Keep the overload, and mark it `@deprecated`.",
    example: declarations(
      "export function at(index: number): string;\nexport function at(key: string): string;",
      "export function at(index: number): string;",
    ),
  },
  "result-widened": {
    severity: "breaking",
    scope: "types",
    summary: "A result can no longer be used as its old type.",
    explanation:
      "Callers must handle something new, such as `undefined` or a promise. A new overload " +
      "that gets ahead of an old one can cause this, and so can a result that was `any`.",
    remedy: "Add a new function for the new result, or an overload that only new calls match.",
    example: declarations(
      "export function find(id: number): string;",
      "export function find(id: number): string | undefined;",
    ),
  },
  "guard-weakened": {
    severity: "breaking",
    scope: "types",
    summary: "A type guard or an assertion no longer narrows as it did.",
    explanation: "Code that relies on the narrowed type, in either branch, stops compiling.",
    remedy: "Keep the predicate, and add another function for the new test.",
    example: declarations(
      "export function isText(value: unknown): value is string;",
      "export function isText(value: unknown): boolean;",
    ),
  },
  "callback-changed": {
    severity: "breaking",
    scope: "types",
    summary: "A function that consumers pass in no longer fits.",
    explanation:
      "The callback is handed wider or fewer arguments, or must return something narrower. " +
      "Going from `void` to `void | Promise<void>` counts, since only a bare `void` ignores " +
      "what a callback returns.",
    remedy: "Pass new information as a further argument, and go on taking the old results.",
    example: declarations(
      "export function onLine(listener: (line: string) => void): void;",
      "export function onLine(listener: (line: string | null) => void): void;",
    ),
  },
  "type-parameters-changed": {
    severity: "breaking",
    scope: "types",
    summary: "A type or a function no longer takes the type arguments that it took.",
    explanation:
      "A type parameter was added without a default, was removed, or got a tighter bound.",
    remedy: "Add type parameters at the end and with defaults, and leave their bounds as they are.",
    example: declarations(
      "export interface Page<T> { items: T[] }",
      "export interface Page<T, Key> { items: T[]; next?: Key }",
    ),
  },
  "generic-use-broken": {
    severity: "breaking",
    scope: "types",
    summary: "Generic code can no longer pass its own type parameter through.",
    explanation:
      "Every concrete type argument may work as it did. But the compiler cannot evaluate a " +
      "conditional or a mapped type for an open `T`, so a consumer's generic wrapper stops compiling.",
    remedy: "Keep the old signature as an overload, or leave the type parameter as it is.",
    example: declarations(
      "export function wrap<T>(value: T): { value: T };",
      "export function wrap<T>(value: T): { value: T extends infer Same ? Same : never };",
    ),
  },
} satisfies Record<string, Definition>;
