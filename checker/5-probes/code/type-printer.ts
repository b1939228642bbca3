import { attachedSymbolOf } from "../../../base/compiler/internals.js";
import { ts } from "../../../base/compiler/typescript.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import { interfaceOf, isNominal, isOptional, standardName } from "../../3-surface/types.js";
import { plainName } from "../../4-changes/declarations.js";
import { type ProbeCode, type Snippets, member, quote } from "./snippets.js";
import type { Meaning, SymbolNames } from "./symbol-names.js";

/** What to write for each type parameter that is in scope. */
export type Substitution = ReadonlyMap<ts.Symbol | undefined, ProbeCode>;

const FLAGS =
  ts.NodeBuilderFlags.NoTruncation |
  ts.NodeBuilderFlags.IgnoreErrors |
  ts.NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope |
  ts.NodeBuilderFlags.UseStructuralFallback;

/** How many unexported declarations one type may bring into a probe. */
const MAX_COPIES = 40;

/** A declaration longer than this is reached by a path, where there is one, and not copied. */
const LONG_DECLARATION = 1500;

/**
 * Writes the old version's types as a consumer would. An exported type goes by its name, so that it
 * follows the version that the probe is compiled against. An unexported one is copied into the
 * probe, unless only the package can make one: that is reached by a path from an export.
 */
export class TypePrinter {
  /** Stands for a type that cannot be written. A probe that rests on it proves little. */
  readonly unknown: ProbeCode;
  readonly #version: LoadedVersion;
  readonly #naming: SymbolNames;
  readonly #snippets: Snippets;
  readonly #isUnchanged: (symbol: ts.Symbol) => boolean;
  readonly #copies = new Map<ts.Symbol, ProbeCode>();
  #budget = MAX_COPIES;

  constructor(
    version: LoadedVersion,
    naming: SymbolNames,
    snippets: Snippets,
    isUnchanged: (symbol: ts.Symbol) => boolean,
  ) {
    this.#version = version;
    this.#naming = naming;
    this.#snippets = snippets;
    this.#isUnchanged = isUnchanged;
    this.unknown = snippets.declared("Unnamed", (name) => `type ${name} = any;`);
  }

  type(type: ts.Type, substitution: Substitution = new Map()): ProbeCode {
    const node = this.#version.checker.typeToTypeNode(type, undefined, FLAGS);
    return node ? this.node(node, substitution) : this.unknown;
  }

  /** What an alias or an interface stands for, where its name would follow the version and so prove nothing. */
  expanded(type: ts.Type): ProbeCode {
    if (interfaceOf(type) && !standardName(type)) return this.#shape(type);
    const node = this.#version.checker.typeToTypeNode(
      type,
      undefined,
      FLAGS | ts.NodeBuilderFlags.InTypeAlias,
    );
    return node ? this.node(node) : this.unknown;
  }

  /** Whether the code names a copy of an unexported type. */
  holdsCopy(code: ProbeCode): boolean {
    return [...this.#copies.values()].some((copy) => code.includes(copy));
  }

  /** Whether a program of the code would hold a copy of one of the types that `isMeant` picks. */
  needsCopy(code: ProbeCode, isMeant: (symbol: ts.Symbol) => boolean): boolean {
    const copies = [...this.#copies].flatMap(([symbol, copy]) => (isMeant(symbol) ? copy : []));
    return this.#snippets.needsAny(code, copies);
  }

  /** A signature as a method declares it, such as `(value: string): void`. */
  signature(signature: ts.Signature): ProbeCode {
    const { checker } = this.#version;
    const kind = ts.SyntaxKind.CallSignature;
    const node = checker.signatureToSignatureDeclaration(signature, kind, undefined, FLAGS);
    return node ? this.node(node).replace(/;$/, "") : `(...args: ${this.unknown}): ${this.unknown}`;
  }

  /** A node of the old version's declarations, or one that the compiler made from a type. */
  node(node: ts.Node, substitution: Substitution = new Map()): ProbeCode {
    this.#budget = MAX_COPIES;
    return this.#print(node, substitution);
  }

  /** The expression for a value that a declaration names, such as the symbol in a computed key. */
  value(name: ts.Node): ProbeCode | undefined {
    const symbol = this.#symbolOf(name);
    const code = symbol && this.#publicName(symbol, "value");
    if (code !== undefined) return code;
    const [owner, last] = split(name);
    const prefix = owner && this.value(owner);
    return prefix && last && prefix + member(last.text);
  }

  #shape(type: ts.Type): ProbeCode {
    const { checker } = this.#version;
    const properties = type.getProperties().filter(({ name }) => !name.startsWith("__@"));
    const members = [
      ...type.getCallSignatures().map((each) => this.signature(each)),
      ...type.getConstructSignatures().map((each) => `new ${this.signature(each)}`),
      ...properties.map(
        (each) =>
          `${quote(each.name)}${isOptional(each) ? "?" : ""}: ${this.type(checker.getTypeOfSymbol(each))}`,
      ),
    ];
    return `{ ${members.join("; ")} }`;
  }

  /** The printer takes the text of literals from the file of `original`. */
  #print(root: ts.Node, substitution: Substitution, original: ts.Node = root): ProbeCode {
    const substituteNode = (_: ts.EmitHint, node: ts.Node): ts.Node =>
      this.#rewrite(node, substitution) ?? node;
    const nodePrinter = ts.createPrinter(
      { removeComments: true, newLine: ts.NewLineKind.LineFeed },
      { substituteNode },
    );
    const file =
      (original.pos >= 0 && original.getSourceFile()) || this.#version.program.getSourceFiles()[0];
    return file ? nodePrinter.printNode(ts.EmitHint.Unspecified, root, file) : this.unknown;
  }

  #rewrite(node: ts.Node, substitution: Substitution): ts.Node | undefined {
    const { factory } = ts;
    const written = (code: ProbeCode | undefined): ts.TypeNode =>
      factory.createTypeReferenceNode(code ?? this.unknown);
    const given = (reference: ts.NodeWithTypeArguments): ProbeCode[] =>
      (reference.typeArguments ?? []).map((argument) => this.#print(argument, substitution));
    if (ts.isTypeReferenceNode(node)) {
      return written(this.#reference(node.typeName, given(node), substitution));
    }
    if (ts.isTypeQueryNode(node)) return written(this.#query(node.exprName, substitution));
    if (ts.isImportTypeNode(node)) {
      if (!node.qualifier) return written(undefined);
      if (node.isTypeOf) return written(this.#query(node.qualifier, substitution));
      return written(this.#reference(node.qualifier, given(node), substitution));
    }
    if (ts.isExpressionWithTypeArguments(node)) {
      const base = this.#reference(node.expression, given(node), substitution) ?? this.unknown;
      const name = base.endsWith("]")
        ? this.#snippets.declared("Base", (own) => `type ${own} = ${base};`)
        : base;
      return factory.createExpressionWithTypeArguments(factory.createIdentifier(name), undefined);
    }
    if (ts.isComputedPropertyName(node)) {
      const key = ts.isLiteralExpression(node.expression) ? undefined : this.#key(node.expression);
      return key === undefined
        ? undefined
        : factory.createComputedPropertyName(factory.createIdentifier(key));
    }
    // A declaration file may call a parameter so, and a module may not.
    if (ts.isParameter(node) && ts.isIdentifier(node.name) && node.name.text === "arguments") {
      const { dotDotDotToken, questionToken, type } = node;
      return factory.createParameterDeclaration([], dotDotDotToken, "args", questionToken, type);
    }
    // Printed anew, a string has its control characters escaped.
    if (ts.isStringLiteral(node)) return factory.createStringLiteral(node.text);
    return undefined;
  }

  /** A key that a consumer cannot name gets a symbol of its own, which no value of the package has. */
  #key(expression: ts.Expression): ProbeCode {
    return this.value(expression) ?? this.#snippets.constant("key", "unique symbol");
  }

  #reference(
    name: ts.Node,
    args: readonly ProbeCode[],
    substitution: Substitution,
  ): ProbeCode | undefined {
    const symbol = this.#symbolOf(name);
    const withArguments = (code: ProbeCode): ProbeCode =>
      args.length > 0 ? `${code}<${args.join(", ")}>` : code;
    if (!symbol) return ts.isIdentifier(name) ? withArguments(name.text) : this.#enumMember(name);
    if (symbol.flags & ts.SymbolFlags.TypeParameter) {
      const given = substitution.get(symbol);
      if (given === undefined) return ts.isIdentifier(name) ? name.text : symbol.name;
      return /^[^{[<"]*(?:[|&]|=>|readonly |keyof )|[}\]>"] [|&] /.test(given)
        ? `(${given})`
        : given;
    }
    const publicName = this.#publicName(symbol, "type");
    if (publicName !== undefined) return withArguments(publicName);
    const copy = this.#copies.get(symbol);
    if (copy !== undefined) return withArguments(copy);
    const isCopyable = this.#budget > 0 && this.#isCopyable(symbol);
    const isLong = (symbol.declarations ?? []).some((node) => node.getWidth() > LONG_DECLARATION);
    // Consumers get their instances of a class from the package.
    const isGiven = symbol.flags & ts.SymbolFlags.Class || (isLong && this.#isUnchanged(symbol));
    const prefersPath = !isCopyable || (isGiven && args.length === 0);
    const path = prefersPath ? this.#naming.pathTo(symbol) : undefined;
    return path ?? (isCopyable ? withArguments(this.#copy(symbol)) : undefined);
  }

  /** The compiler gives no symbol to the last name of an enum member's type. */
  #enumMember(name: ts.Node): ProbeCode | undefined {
    const [owner, last] = split(name);
    const members = owner && this.#symbolOf(owner)?.exports;
    const symbol = last && members?.get(last.escapedText);
    return symbol && symbol.flags & ts.SymbolFlags.EnumMember
      ? this.#publicName(symbol, "type")
      : undefined;
  }

  #query(name: ts.Node, substitution: Substitution): ProbeCode | undefined {
    const expression = this.value(name);
    if (expression !== undefined) return `typeof ${expression}`;
    const symbol = this.#symbolOf(name);
    if (!symbol) return undefined;
    const { checker } = this.#version;
    const type = checker.getTypeOfSymbol(symbol);
    const isOpaque = type.getSymbol() === symbol && !(symbol.flags & ts.SymbolFlags.Function);
    if (isOpaque) {
      return type.flags & ts.TypeFlags.UniqueESSymbol ? this.#naming.pathTo(symbol) : undefined;
    }
    const node = this.#budget > 0 ? checker.typeToTypeNode(type, undefined, FLAGS) : undefined;
    this.#budget -= 1;
    return node && `(${this.#print(node, substitution)})`;
  }

  #publicName(symbol: ts.Symbol, meaning: Meaning): ProbeCode | undefined {
    const name = this.#naming.public(symbol, meaning);
    if (name !== undefined) return name;
    // A dependency's type that changed is copied: an import would change along with it.
    const follows = this.#isUnchanged(symbol) || !this.#isCopyable(symbol);
    return follows ? this.#naming.fromDependency(symbol) : undefined;
  }

  #isCopyable(symbol: ts.Symbol): boolean {
    if (
      !(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Class))
    ) {
      return false;
    }
    const type = this.#version.checker.getDeclaredTypeOfSymbol(symbol);
    return type.isUnion() || !isNominal(type);
  }

  #copy(symbol: ts.Symbol): ProbeCode {
    this.#budget -= 1;
    return this.#snippets.declared(plainName(symbol), (name) => {
      this.#copies.set(symbol, name);
      const copies = (symbol.declarations ?? []).flatMap((node) => {
        const copy = renamed(node, name);
        return copy ? this.#print(copy, new Map(), node) : [];
      });
      return copies.join("\n");
    });
  }

  #symbolOf(name: ts.Node): ts.Symbol | undefined {
    if (name.pos >= 0 && name.parent) return this.#version.symbolAt(name);
    const last = split(name)[1];
    const original = last && ts.getOriginalNode(last);
    const symbol = last && attachedSymbolOf(last);
    if (symbol) return this.#version.resolve(symbol);
    return original && original.pos >= 0 && original.parent
      ? this.#version.symbolAt(original)
      : undefined;
  }
}

function split(name: ts.Node): [owner: ts.Node | undefined, last: ts.MemberName | undefined] {
  if (ts.isQualifiedName(name)) return [name.left, name.right];
  if (ts.isPropertyAccessExpression(name)) return [name.expression, name.name];
  return [undefined, ts.isIdentifier(name) ? name : undefined];
}

/** The declaration under another name, without its modifiers. */
function renamed(node: ts.Node, name: ProbeCode): ts.Node | undefined {
  const { factory } = ts;
  if (ts.isTypeAliasDeclaration(node)) {
    return factory.createTypeAliasDeclaration(undefined, name, node.typeParameters, node.type);
  }
  if (ts.isInterfaceDeclaration(node)) {
    const { typeParameters, heritageClauses, members } = node;
    return factory.createInterfaceDeclaration(
      undefined,
      name,
      typeParameters,
      heritageClauses,
      members,
    );
  }
  if (!ts.isClassDeclaration(node)) return undefined;
  const bases = node.heritageClauses?.filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  const modifiers = [ts.SyntaxKind.DeclareKeyword, ts.SyntaxKind.AbstractKeyword] as const;
  const tokens = modifiers.map((kind) => factory.createModifier(kind));
  return factory.createClassDeclaration(tokens, name, node.typeParameters, bases, node.members);
}
