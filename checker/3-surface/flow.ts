import { isStandard } from "../../base/compiler/standard-library.js";
import { ts } from "../../base/compiler/typescript.js";
import type { Exemptions } from "../config/settings.js";
import { hasExemptName } from "../entries/doc-comments.js";
import { isHandlerName } from "./buildable.js";
import { isDeepPartial } from "./deep-partial.js";
import type { LoadedVersion } from "./loaded-version.js";
import { takesOptions } from "./options.js";
import { INPUT_ARGUMENTS } from "./platform.js";
import {
  NO_MEMBER,
  type Selection,
  indexedBy,
  isSelected,
  keepsSelection,
  selectedBy,
} from "./selection.js";
import { typeParametersOf } from "./signatures.js";
import { isMarkedExempt, isPrivateHelper, symbolHasTag } from "./tags.js";
import { isAbstract, visibilityOf } from "./types.js";

/** The way that values move at one place in a declaration. */
export interface Flow {
  /** From the API to the consumer. */
  readonly out: boolean;
  /** Only parts of the type move: it is an operand of `keyof`, an index or a conditional type. */
  readonly partial: boolean;
  /** They move so only for a consumer that reads back its own option or callback. */
  readonly echo: boolean;
  /** Each member is optional, at every depth, as in a `DeepPartial`. */
  readonly isSparse?: boolean;
  /** Which of the type's members they move through, if not all. */
  readonly selection?: Selection;
}

export const OUT: Flow = { out: true, partial: false, echo: false };

export function flip(flow: Flow): Flow {
  return { out: !flow.out, partial: false, echo: flow.echo };
}

export function keyOf(flow: Flow): string {
  return `${flow.out} ${flow.partial} ${flow.echo} ${flow.isSparse ?? false} ${JSON.stringify(flow.selection)}`;
}

export interface FlowListener {
  /** `reference` is where the type is named. */
  reach(symbol: ts.Symbol, flow: Flow, reference?: ts.Node): void;
  /** Whether consumers write the member for the API to use. */
  isTheirs(member: ts.TypeElement): boolean;
  /** Whether the signature is that of a named function type which the API takes. */
  isCallback(signature: ts.SignatureDeclaration): boolean;
}

/**
 * Reads declarations, and reports each type that they name with the way that values move there.
 * Parameters reverse the way, and a type argument goes the ways that its type parameter does.
 */
export class FlowVisitor {
  readonly #version: LoadedVersion;
  readonly #exempt: Exemptions;
  readonly #listener: FlowListener;
  readonly #variances: Map<ts.Symbol, Flow[][]>;
  readonly #seen = new Map<ts.Symbol, Set<string>>();

  constructor(
    version: LoadedVersion,
    exempt: Exemptions,
    listener: FlowListener,
    variances = new Map<ts.Symbol, Flow[][]>(),
  ) {
    this.#version = version;
    this.#exempt = exempt;
    this.#listener = listener;
    this.#variances = variances;
  }

  visitValue(symbol: ts.Symbol, flow: Flow): void {
    if (!this.#isFirstVisit(symbol, flow)) return;
    if (symbol.flags & ts.SymbolFlags.Class) this.#listener.reach(symbol, OUT);
    for (const node of symbol.declarations ?? []) {
      const isValue = ts.isFunctionLike(node) || ts.isVariableDeclaration(node);
      if (isValue || ts.isPropertySignature(node)) this.#visit(node, flow);
    }
  }

  /** `isInstance` leaves out the constructors of a class, which its instances do not have. */
  visitType(symbol: ts.Symbol, flow: Flow, isInstance: boolean = false): void {
    for (const node of symbol.declarations ?? []) {
      if (ts.isTypeAliasDeclaration(node)) this.#visit(node.type, flow);
      if (!ts.isInterfaceDeclaration(node) && !ts.isClassLike(node)) continue;
      for (const { token, types } of node.heritageClauses ?? []) {
        // The package's own class is one way in which it hands out an interface.
        const way = token === ts.SyntaxKind.ExtendsKeyword ? flow : OUT;
        for (const base of types) this.#visit(base, way);
      }
      const extensible = ts.isClassLike(node) && !symbolHasTag(symbol, "sealed");
      for (const member of node.members) {
        if (isInstance && ts.isConstructorDeclaration(member)) continue;
        const visibility = visibilityOf(member);
        if (visibility === "private" || (visibility === "protected" && !extensible)) continue;
        this.#visit(member, { ...flow, partial: false });
        if (extensible && isAbstract(member)) this.#visit(member, flip(flow));
      }
    }
  }

  #visit(node: ts.Node | undefined, given: Flow): void {
    const flow = node && this.#flowInto(node, given);
    if (!node || !flow) return;
    const parts = { ...flow, partial: true };
    // Even on an object that the API hands out, consumers set a handler and do not call it.
    if (ts.isPropertySignature(node) && isHandlerProperty(node)) {
      return this.#visit(node.type, flip(OUT));
    }
    if (ts.isTypeReferenceNode(node)) this.#visitReference(node.typeName, node, flow);
    else if (ts.isExpressionWithTypeArguments(node)) {
      this.#visitReference(node.expression, node, flow);
    } else if (ts.isImportTypeNode(node)) this.#visitReference(node.qualifier, node, flow);
    else if (ts.isTypeQueryNode(node)) this.#visitReference(node.exprName, node, flow);
    else if (ts.isIndexSignatureDeclaration(node)) this.#visit(node.type, flow);
    else if (ts.isFunctionLike(node)) {
      // A ready-made callback is handed out to be passed back, and it is the API that calls it.
      const isPassedBack = flow.out && this.#listener.isCallback(node);
      for (const parameter of node.parameters) {
        const echo = flow.echo || (isPassedBack && !takesOptions(parameter));
        this.#visit(parameter.type, flip({ ...flow, echo }));
      }
      this.#visit(node.type, { out: flow.out, partial: false, echo: flow.echo });
    } else if (ts.isIndexedAccessTypeNode(node)) {
      this.#visit(node.objectType, { ...parts, selection: indexedBy(node, flow.selection) });
    } else if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.KeyOfKeyword) {
      this.#visit(node.type, { ...parts, selection: NO_MEMBER });
    } else if (ts.isConditionalTypeNode(node)) {
      if (hasInfer(node.extendsType)) {
        this.#visit(node.checkType, { ...parts, selection: undefined });
      }
      this.#visit(node.trueType, flow);
      this.#visit(node.falseType, flow);
    } else {
      if (ts.isMappedTypeNode(node) && flow.out) this.#visitKeys(node, flow);
      ts.forEachChild(node, (child) => this.#visit(child, flow));
    }
  }

  /** To read from a record that it is handed, a consumer gives one of the keys. */
  #visitKeys({ typeParameter: { constraint } }: ts.MappedTypeNode, flow: Flow): void {
    if (constraint && ts.isTypeReferenceNode(constraint)) this.#visit(constraint, flip(flow));
  }

  /** Nothing for a member through which no value moves that counts. */
  #flowInto(node: ts.Node, flow: Flow): Flow | undefined {
    const isMember =
      ts.isTypeElement(node) || ts.isClassElement(node) || ts.isFunctionDeclaration(node);
    if (!isMember) return keepsSelection(node) ? flow : { ...flow, selection: undefined };
    const name = node.name && ts.isIdentifier(node.name) ? node.name.text : "";
    if (!isSelected(node, flow.selection)) return undefined;
    if (hasExemptName(name, this.#exempt) || isMarkedExempt(node, this.#exempt)) return undefined;
    if (isPrivateHelper(node)) return undefined;
    const isReadBack = flow.out && ts.isTypeElement(node) && this.#listener.isTheirs(node);
    return { ...flow, selection: flow.selection?.inner, echo: flow.echo || isReadBack };
  }

  #visitReference(name: ts.Node | undefined, node: ts.NodeWithTypeArguments, flow: Flow): void {
    const found = name && this.#version.symbolAt(name);
    if (!found) return;
    const member = found.valueDeclaration;
    const symbol =
      (member && ts.isEnumMember(member) && this.#version.symbolAt(member.parent.name)) || found;
    const isQuery = ts.isTypeQueryNode(node) || (ts.isImportTypeNode(node) && node.isTypeOf);
    if (isQuery || !(symbol.flags & ts.SymbolFlags.Type)) return this.visitValue(symbol, flow);
    this.#listener.reach(symbol, flow, node);
    if (symbol.flags & ts.SymbolFlags.TypeParameter) return this.#visitBound(symbol, flow);
    for (const [index, parameter] of typeParametersOf(symbol).entries()) {
      const argument = node.typeArguments?.[index];
      if (
        !argument &&
        !this.#isFirstVisit(this.#version.symbolAt(parameter.name) ?? symbol, flow)
      ) {
        continue;
      }
      const selected = index === 0 ? selectedBy(symbol, node) : undefined;
      for (const inner of this.#varianceOf(symbol)[index] ?? []) {
        const out = flow.out === inner.out;
        const partial = inner.partial || (flow.partial && inner.out);
        const echo = flow.echo || (flow.out && inner.echo);
        const isSparse =
          !out && inner.out && (flow.isSparse === true || isDeepPartial(this.#version, parameter));
        const selection = inner.selection === NO_MEMBER ? NO_MEMBER : selected;
        this.#visit(argument ?? parameter.default, { out, partial, echo, isSparse, selection });
      }
    }
  }

  /**
   * What a consumer gives for a type parameter must fit its bound. What the API hands back for it
   * is the consumer's own, unless the function was given none.
   */
  #visitBound(symbol: ts.Symbol, flow: Flow): void {
    const node = symbol.declarations?.find(ts.isTypeParameterDeclaration);
    if (!node || !this.#isFirstVisit(symbol, flow)) return;
    const owner = node.parent;
    const mentions = (each: ts.Node): boolean =>
      (ts.isIdentifier(each) && each.text === node.name.text) ||
      (ts.forEachChild(each, mentions) ?? false);
    const isGiven = ts.isFunctionLike(owner)
      ? owner.parameters.some(mentions)
      : !ts.isMappedTypeNode(owner);
    if (!flow.out || !isGiven) this.#visit(node.constraint, flow);
    if (ts.isFunctionLike(owner) && !isGiven) this.#visit(node.default, flow);
  }

  #isFirstVisit(symbol: ts.Symbol, flow: Flow): boolean {
    const flows = this.#seen.get(symbol) ?? new Set();
    const isFirst = !flows.has(keyOf(flow));
    this.#seen.set(symbol, flows.add(keyOf(flow)));
    return isFirst;
  }

  /** For each type parameter, the flows that it meets when the type itself is handed out. */
  #varianceOf(symbol: ts.Symbol): Flow[][] {
    const known = this.#variances.get(symbol);
    if (known) return known;
    const names = typeParametersOf(symbol).map((node) => this.#version.symbolAt(node.name));
    const isCollection =
      isStandard(symbol.declarations?.[0]) && !(symbol.flags & ts.SymbolFlags.TypeAlias);
    const variance = names.map((_, index): Flow[] => {
      if (!isCollection) return [];
      return [INPUT_ARGUMENTS.get(symbol.name)?.argument === index ? flip(OUT) : OUT];
    });
    this.#variances.set(symbol, variance);
    const reach = (found: ts.Symbol, flow: Flow): void => {
      const flows = variance[names.indexOf(found)];
      if (flows && !flows.some((each) => keyOf(each) === keyOf(flow))) flows.push(flow);
    };
    if (!isCollection) {
      const listener = { ...this.#listener, reach };
      const visitor = new FlowVisitor(this.#version, this.#exempt, listener, this.#variances);
      visitor.visitType(symbol, OUT, true);
    }
    return variance;
  }
}

function hasInfer(node: ts.Node): boolean {
  return ts.isInferTypeNode(node) || (ts.forEachChild(node, hasInfer) ?? false);
}

function isHandlerProperty({ name, questionToken, type }: ts.PropertySignature): boolean {
  const mayBeEmpty =
    questionToken !== undefined || (type !== undefined && ts.isUnionTypeNode(type));
  return (
    mayBeEmpty &&
    isHandlerName(name.getText()) &&
    /=>|(?:Handler|Listener|Callback)\b/.test(type?.getText() ?? "")
  );
}
