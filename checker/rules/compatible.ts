import { type Definition, declarations, manifest } from "./rule.js";

export const COMPATIBLE_RULES = {
  "entry-added": {
    severity: "compatible",
    scope: "entry",
    isAddition: true,
    summary: "A subpath was added.",
    explanation: "No consumer is affected.",
    remedy: "Release it in a minor version.",
    example: manifest(
      { exports: { ".": "./index.js" } },
      { exports: { ".": "./index.js", "./open": "./index.js" } },
      { "index.d.ts": "export function open(): void;", "index.js": "exports.open = () => {};" },
    ),
  },
  "export-added": {
    severity: "compatible",
    scope: "name",
    isAddition: true,
    summary: "A name was exported.",
    explanation:
      "No consumer is affected. A clash with a name of their own does not count as a break.",
    remedy: "Release it in a minor version.",
    example: declarations(
      "export function open(): void;",
      "export function open(): void;\nexport function close(): void;",
    ),
  },
  "member-added": {
    severity: "compatible",
    scope: "types",
    isAddition: true,
    summary: "A member or an overload was added that no consumer has to supply.",
    explanation: "It is optional, or belongs to a class or to a type that consumers cannot build.",
    remedy: "Release it in a minor version.",
    example: declarations("export class Store {}", "export class Store { close(): void }"),
  },
  deprecated: {
    severity: "compatible",
    scope: "name",
    isAddition: true,
    summary: "Something was marked `@deprecated`.",
    explanation: "It still works, and editors strike it through.",
    remedy: "Name its successor in the tag, and release it in a minor version.",
    example: declarations(
      "export function open(): void;",
      "/** @deprecated Use connect. */\nexport function open(): void;",
    ),
  },
  "compatible-change": {
    severity: "compatible",
    scope: "types",
    summary: "A declaration changed, and every use of it that was probed still compiles.",
    explanation:
      "This is what a loosened input, a sharper output or a refactoring of generic code looks " +
      "like.",
    remedy: "Nothing needs to be done.",
    example: declarations(
      "export function open(path: string): void;",
      "export function open(path: string | URL): void;",
    ),
  },
} satisfies Record<string, Definition>;
