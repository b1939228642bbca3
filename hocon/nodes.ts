/** A stretch of the text, in UTF-16 offsets: `text.slice(start, end)`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A parsed file. Whatever lies between the spans of its nodes is space, commas or comments. */
export interface Document {
  readonly text: string;
  readonly root: ObjectNode | ArrayNode;
  readonly comments: readonly Span[];
}

export interface ObjectNode extends Span {
  readonly kind: "object";
  /** Both are missing on a root without braces, which spans the whole text. */
  readonly open: Span | undefined;
  readonly close: Span | undefined;
  readonly members: readonly MemberNode[];
}

export type MemberNode = FieldNode | IncludeNode;

/** Spans from the start of its key to the end of its value. */
export interface FieldNode extends Span {
  readonly kind: "field";
  readonly key: PathNode;
  /** Missing in `key { ... }`. */
  readonly separator: SeparatorNode | undefined;
  readonly value: ValueNode;
  readonly comma: Span | undefined;
}

export interface SeparatorNode extends Span {
  readonly text: "=" | ":" | "+=";
}

export interface PathNode extends Span {
  readonly segments: readonly SegmentNode[];
}

/** One element of a path. The span includes any quotes, and `name` does not. */
export interface SegmentNode extends Span {
  readonly name: string;
}

export interface IncludeNode extends Span {
  readonly kind: "include";
  readonly target: StringNode;
  /** The word in `include file("...")`. */
  readonly qualifier: "file" | "url" | "classpath" | undefined;
  readonly required: boolean;
  readonly comma: Span | undefined;
}

export type ValueNode = PartNode | ConcatenationNode;

export type PartNode = ObjectNode | ArrayNode | StringNode | LiteralNode | SubstitutionNode;

export interface ArrayNode extends Span {
  readonly kind: "array";
  readonly elements: readonly ValueNode[];
}

/** The span includes any quotes, and `value` does not. */
export interface StringNode extends Span {
  readonly kind: "string";
  readonly quotes: "none" | "double" | "triple";
  readonly value: string;
}

export type LiteralNode = Span &
  (
    | { readonly kind: "number"; readonly value: number }
    | { readonly kind: "boolean"; readonly value: boolean }
    | { readonly kind: "null"; readonly value: null }
  );

export interface SubstitutionNode extends Span {
  readonly kind: "substitution";
  readonly path: PathNode;
  readonly optional: boolean;
}

/** Two or more values on one line, such as `5s` or `${a} b`. The space between them counts. */
export interface ConcatenationNode extends Span {
  readonly kind: "concatenation";
  readonly parts: readonly PartNode[];
}
