// What declarations can say that older compilers do not know. `test/slow/compilers.test.ts` holds
// each row to the real ones.

import { isStandard } from "../../../base/compiler/standard-library.js";
import { ts } from "../../../base/compiler/typescript.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";

/** A construct, with the first compiler that takes it. */
export interface Feature {
  readonly since: string;
  readonly name: string;
  readonly node: ts.Node;
}

type Row = readonly [since: string, name: string, isUse: (node: ts.Node) => boolean];

const { SyntaxKind } = ts;

export const SYNTAX: readonly Row[] = [
  ["3.6", "an accessor in a class", (node) => ts.isAccessor(node) && ts.isClassLike(node.parent)],
  ["3.7", "an assertion signature", (node) => node.kind === SyntaxKind.AssertsKeyword],
  [
    "3.8",
    "`import type` or `export type`",
    (node) => (ts.isImportClause(node) || ts.isExportDeclaration(node)) && node.isTypeOnly,
  ],
  ["3.8", "`export * as`", ts.isNamespaceExport],
  ["3.8", "a `#private` member", ts.isPrivateIdentifier],
  ["4.0", "a named tuple element", ts.isNamedTupleMember],
  ["4.1", "a template literal type", ts.isTemplateLiteralTypeNode],
  [
    "4.1",
    "`as` in a mapped type",
    (node) => ts.isMappedTypeNode(node) && node.nameType !== undefined,
  ],
  [
    "4.2",
    "an abstract constructor type",
    (node) => node.kind === SyntaxKind.AbstractKeyword && ts.isConstructorTypeNode(node.parent),
  ],
  [
    "4.3",
    "an accessor in an object type",
    (node) =>
      ts.isAccessor(node) &&
      (ts.isInterfaceDeclaration(node.parent) || ts.isTypeLiteralNode(node.parent)),
  ],
  ["4.3", "`override`", (node) => node.kind === SyntaxKind.OverrideKeyword],
  ["4.4", "an index signature for symbols or patterns", isWideIndex],
  [
    "4.5",
    "`type` on a single import or export",
    (node) => (ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) && node.isTypeOnly,
  ],
  [
    "4.7",
    "`in` or `out` on a type parameter",
    (node) =>
      (node.kind === SyntaxKind.InKeyword || node.kind === SyntaxKind.OutKeyword) &&
      ts.isTypeParameterDeclaration(node.parent),
  ],
  [
    "4.7",
    "`infer` with `extends`",
    (node) => ts.isInferTypeNode(node) && node.typeParameter.constraint !== undefined,
  ],
  [
    "4.7",
    "`typeof` with type arguments",
    (node) => ts.isTypeQueryNode(node) && node.typeArguments !== undefined,
  ],
  ["4.9", "`accessor`", (node) => node.kind === SyntaxKind.AccessorKeyword],
  [
    "5.0",
    "a `const` type parameter",
    (node) => node.kind === SyntaxKind.ConstKeyword && ts.isTypeParameterDeclaration(node.parent),
  ],
  [
    "5.0",
    "`export type *`",
    (node) =>
      ts.isExportDeclaration(node) &&
      node.isTypeOnly &&
      !(node.exportClause && ts.isNamedExports(node.exportClause)),
  ],
  [
    "5.2",
    "a tuple with named and unnamed elements",
    (node) =>
      ts.isTupleTypeNode(node) && new Set(node.elements.map(ts.isNamedTupleMember)).size > 1,
  ],
  [
    "5.3",
    "an import attribute",
    (node) => ts.isImportAttributes(node) && node.token === SyntaxKind.WithKeyword,
  ],
  [
    "5.6",
    "a string as the name of an import or export",
    (node) =>
      ts.isStringLiteral(node) &&
      (ts.isImportSpecifier(node.parent) ||
        ts.isExportSpecifier(node.parent) ||
        ts.isNamespaceExport(node.parent)),
  ],
];

export const STANDARD_NAMES: Readonly<Record<string, string>> = {
  "3.5": "Omit",
  "4.1": "Uppercase Lowercase Capitalize Uncapitalize WeakRef",
  "4.3": "FinalizationRegistry",
  "4.5": "Awaited",
  "4.6": "ErrorOptions",
  "5.0": `DecoratorContext ClassDecoratorContext ClassMemberDecoratorContext ClassFieldDecoratorContext
    ClassMethodDecoratorContext ClassGetterDecoratorContext ClassSetterDecoratorContext
    ClassAccessorDecoratorContext ClassAccessorDecoratorTarget ClassAccessorDecoratorResult
    RegExpIndicesArray`,
  "5.2": `Disposable AsyncDisposable DisposableStack AsyncDisposableStack SuppressedError WeakKey
    DecoratorMetadata DecoratorMetadataObject Symbol.dispose Symbol.asyncDispose Symbol.metadata`,
  "5.3": "ImportAttributes",
  "5.4": "NoInfer PromiseWithResolvers",
  "5.5": "ReadonlySetLike",
  "5.6": `IteratorObject AsyncIteratorObject ArrayIterator MapIterator SetIterator StringIterator
    RegExpStringIterator BuiltinIteratorReturn FormDataIterator HeadersIterator
    URLSearchParamsIterator ReadableStreamAsyncIterator`,
  "5.8": "Float16Array",
  "6.0": "Temporal",
};

/** Standard types that came to take more type arguments, with how many they took before. */
export const STANDARD_GENERICS: readonly (readonly [since: string, names: string, took: number])[] =
  [
    ["5.6", "Iterable IterableIterator AsyncIterable AsyncIterableIterator", 1],
    [
      "5.7",
      `Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
    Float32Array Float64Array BigInt64Array BigUint64Array DataView ArrayBufferView`,
      0,
    ],
  ];

/** The `lib` that a file may refer to. */
export const LIBRARIES: Readonly<Record<string, string>> = {
  es2020: "3.5",
  es2021: "4.3",
  es2022: "4.6",
  es2023: "5.0",
  "esnext.disposable": "5.2",
  es2024: "5.7",
  es2025: "6.0",
};

const SINCE = new Map(
  Object.entries(STANDARD_NAMES).flatMap(([since, names]) =>
    names.split(/\s+/).map((name) => [name, since]),
  ),
);
const GENERIC = new Map(
  STANDARD_GENERICS.flatMap(([since, names, took]) =>
    names.split(/\s+/).map((name) => [name, { since, took }]),
  ),
);

/** The first use of each feature in a file. */
export function featuresIn(version: LoadedVersion, file: ts.SourceFile): Feature[] {
  const found = new Map<string, Feature>();
  const note = (feature: Feature | undefined): void => {
    if (feature && !found.has(feature.name)) found.set(feature.name, feature);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) return note(standardFeature(version, node));
    for (const [since, name, isUse] of SYNTAX) if (isUse(node)) note({ since, name, node });
    ts.forEachChild(node, visit);
  };
  visit(file);
  for (const { fileName } of file.libReferenceDirectives) {
    const since = LIBRARIES[fileName.toLowerCase()];
    if (since) note({ since, name: `the library \`${fileName}\``, node: file });
  }
  return [...found.values()];
}

function standardFeature(version: LoadedVersion, node: ts.Identifier): Feature | undefined {
  const { parent } = node;
  const isMember = ts.isPropertyAccessExpression(parent) && parent.name === node;
  const name = isMember ? parent.getText() : node.text;
  const [since, generic] = [SINCE.get(name), GENERIC.get(name)];
  if ((!since && !generic) || isSuppressed(node)) return undefined;
  const declarations = version.checker.getSymbolAtLocation(node)?.declarations ?? [];
  // A package or `@types/node` may declare the name too, for the compilers that lack it.
  if (since && declarations.length > 0 && declarations.every(isStandard)) {
    return { since, name: `\`${name}\``, node };
  }
  const isReference = ts.isTypeReferenceNode(parent) || ts.isExpressionWithTypeArguments(parent);
  const given = isReference ? (parent.typeArguments?.length ?? 0) : 0;
  if (!generic || given <= generic.took || !declarations.some(isStandard)) return undefined;
  const count = generic.took === 0 ? "a type argument" : "further type arguments";
  return { since: generic.since, name: `\`${name}\` with ${count}`, node };
}

function isSuppressed(node: ts.Node): boolean {
  const file = node.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(node.getStart());
  const starts = file.getLineStarts();
  return line > 0 && file.text.slice(starts[line - 1], starts[line]).includes("@ts-ignore");
}

function isWideIndex(node: ts.Node): boolean {
  const key = ts.isIndexSignatureDeclaration(node) ? node.parameters[0]?.type : undefined;
  return (
    key !== undefined &&
    (key.kind === SyntaxKind.SymbolKeyword ||
      ts.isTemplateLiteralTypeNode(key) ||
      ts.isUnionTypeNode(key))
  );
}
