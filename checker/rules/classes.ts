import { type Definition, declarations } from "./rule.js";

export const CLASS_RULES = {
  "constructor-restricted": {
    severity: "breaking",
    scope: "types",
    summary: "A class can no longer be constructed or extended as it could.",
    explanation: "It became abstract, or its constructor became protected or private.",
    remedy: "Keep the constructor, mark it `@deprecated`, and offer a factory beside it.",
    example: declarations(
      "export class Pool { constructor(size: number) }",
      "export class Pool { private constructor() }",
    ),
  },
  "abstract-member-added": {
    severity: "breaking",
    scope: "types",
    summary: "A class has an abstract member that its subclasses do not implement.",
    explanation: "Every subclass that consumers wrote stops compiling.",
    remedy: "Give the member a default implementation.",
    example: declarations(
      "export abstract class Store { close(): void }",
      "export abstract class Store { abstract close(): void }",
    ),
  },
  "override-broken": {
    severity: "breaking",
    scope: "types",
    summary: "A subclass can no longer override or call a member as it did.",
    explanation:
      "An abstract member demands another type, a member changed between method, property and " +
      "accessor, or a protected one became public.",
    remedy: "Keep the form and the type of the member, and add another beside it.",
    example: declarations(
      "export class Store { close(): void }",
      "export class Store { close: () => void }",
    ),
  },
  "base-removed": {
    severity: "breaking",
    scope: "types",
    summary: "A class or an interface is no longer a subtype of what it extended.",
    explanation:
      "Its values can no longer be passed as that base type, and the members that it " +
      "inherited are gone.",
    remedy: "Keep the base type, or put the new one between the two.",
    example: declarations("export class Timeout extends Error {}", "export class Timeout {}"),
  },
} satisfies Record<string, Definition>;
