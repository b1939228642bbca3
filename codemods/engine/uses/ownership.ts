import { ts } from "../../../base/compiler/typescript.js";
import type { MemberTarget } from "../library/library.js";
import { isWritten, keyOf } from "../syntax/nodes.js";
import { keysMappedBy } from "./keys.js";
import { casesOf, derivesFrom, expectedTypes, heritageOf } from "./types.js";
import type { Codebase } from "./use.js";

/** `partly`: in some cases of a union, while others have a member of that name of their own. */
export type OwnershipVerdict = "yes" | "no" | "partly";

/** Decides which members are the target: itself, and whatever overrides or implements it. */
export class Ownership {
  readonly #target: MemberTarget;
  readonly #code: Codebase;
  readonly #declarations: ReadonlySet<ts.Node>;
  readonly #isInherited: boolean;
  #required: readonly string[] | undefined;
  readonly #known = new Map<ts.Node, boolean>();

  constructor(target: MemberTarget, code: Codebase) {
    this.#target = target;
    this.#code = code;
    const declarations = [...target.symbols].flatMap((symbol) => symbol.declarations ?? []);
    this.#declarations = new Set(declarations);
    const homes = [...target.owners].flatMap((owner) => owner.declarations ?? []);
    const hasBase = homes.some((home) => heritageOf(home, code.checker).length > 0);
    this.#isInherited = declarations
      .filter(({ parent }) => !homes.some((home) => home === parent))
      .some((each) => hasBase || !code.library.declares(each));
  }

  get name(): string {
    return this.#target.name;
  }

  inType(type: ts.Type): OwnershipVerdict {
    return this.inCases(casesOf(type, this.#code.checker));
  }

  inCases(cases: readonly ts.Type[]): OwnershipVerdict {
    const verdicts = cases.flatMap((each) => {
      const member = this.#memberOf(each);
      if (!member) return [];
      if (!this.#isTarget(member, each)) return false;
      return this.#isMixed(member) ? [true, false] : true;
    });
    if (!verdicts.includes(true)) return "no";
    return verdicts.includes(false) ? "partly" : "yes";
  }

  /** For a member of an object literal or a JSX element: whether its context expects the target. */
  inLiteral(literal: ts.ObjectLiteralExpression | ts.JsxAttributes): OwnershipVerdict {
    const { checker } = this.#code;
    const { parent } = literal;
    const cases = expectedTypes(literal, checker);
    if (cases.length === 0 && ts.isSpreadAssignment(parent)) return this.inLiteral(parent.parent);
    const verdict = this.inCases(cases);
    if (verdict === "no" && this.#givesDefault(literal)) return "yes";
    if (verdict !== "partly") return verdict;
    const own = checker.getTypeAtLocation(literal);
    const fitting = cases.filter((each) => checker.isTypeAssignableTo(own, each));
    return fitting.length > 0 ? this.inCases(fitting) : verdict;
  }

  /** For a member of a class or an interface: whether it overrides or implements the target. */
  inHeritage(member: ts.Node): OwnershipVerdict {
    const { checker } = this.#code;
    const home = ts.findAncestor(
      member.parent,
      (each) => ts.isClassLike(each) || ts.isInterfaceDeclaration(each),
    );
    if (!home) return "no";
    const isStatic =
      ts.canHaveModifiers(member) &&
      ts.getModifiers(member)?.some(({ kind }) => kind === ts.SyntaxKind.StaticKeyword);
    if (!isStatic) return this.inCases(heritageOf(home, checker));
    const base = ts.isClassLike(home) ? home.heritageClauses?.[0]?.types[0]?.expression : undefined;
    return base ? this.inType(checker.getTypeAtLocation(base)) : "no";
  }

  /** Whether a literal or a type has any of the other members that the owner requires, if it does. */
  resembles(holder: ts.Node): boolean {
    const { library } = this.#code;
    this.#required ??= [...this.#target.owners]
      .flatMap((owner) => library.membersOf(owner))
      .filter(({ flags, name }) => !(flags & ts.SymbolFlags.Optional) && name !== this.name)
      .map(({ name }) => name);
    const required = this.#required;
    const isShared = (each: ts.Node): boolean =>
      ts.isSpreadAssignment(each) ||
      ts.isHeritageClause(each) ||
      required.includes(keyOf(each) ?? "");
    return required.length === 0 || ts.forEachChild(holder, isShared) === true;
  }

  owns(declaration: ts.Node): boolean {
    if (this.#declarations.has(declaration)) return true;
    if (this.#target.owners.size === 0 && this.#code.library.declares(declaration)) return true;
    const known = this.#known.get(declaration);
    if (known !== undefined) return known;
    this.#known.set(declaration, false);
    const owns = this.#derive(declaration) === "yes";
    this.#known.set(declaration, owns);
    return owns;
  }

  #derive(declaration: ts.Node): OwnershipVerdict {
    const { parent } = declaration;
    if (ts.isObjectLiteralExpression(parent)) {
      return isWritten(parent) ? "no" : this.inLiteral(parent);
    }
    if (ts.isTypeLiteralNode(parent)) {
      // In `Options & { timeout: 5 }` the literal narrows the member.
      const whole = parent.parent;
      const others = ts.isIntersectionTypeNode(whole)
        ? whole.types.filter((each) => each !== parent)
        : [];
      return this.inCases(others.map((each) => this.#code.checker.getTypeAtLocation(each)));
    }
    const isMember = ts.isBinaryExpression(declaration) || keyOf(declaration) === this.#target.name;
    return isMember ? this.inHeritage(declaration) : "no";
  }

  /** In `{ timeout: 5, ...options }` the key is the default of the options' own. */
  #givesDefault(literal: ts.ObjectLiteralExpression | ts.JsxAttributes): boolean {
    if (!ts.isObjectLiteralExpression(literal)) return false;
    const index = literal.properties.findIndex((each) => keyOf(each) === this.#target.name);
    return literal.properties
      .slice(index + 1)
      .filter(ts.isSpreadAssignment)
      .some(
        ({ expression }) => this.inType(this.#code.checker.getTypeAtLocation(expression)) === "yes",
      );
  }

  /** An intersection may join the target with a member of one of the project's own types. */
  #isMixed({ declarations = [] }: ts.Symbol): boolean {
    return declarations.some(
      (each) => ts.isTypeElement(each) && this.#code.isOwn(each) && !this.owns(each),
    );
  }

  #memberOf(type: ts.Type): ts.Symbol | undefined {
    const { checker } = this.#code;
    return checker.getPropertyOfType(checker.getApparentType(type), this.#target.name);
  }

  #isTarget(member: ts.Symbol, holder: ts.Type): boolean {
    const { checker } = this.#code;
    const declarations = member.declarations ?? [];
    if (!declarations.some((each) => this.owns(each))) {
      if (declarations.length > 0) return false;
      const keyed = keysMappedBy(holder);
      return keyed ? this.inType(keyed) === "yes" : this.#target.symbols.has(member);
    }
    // A base that the owner shares with other types keeps its member for those.
    const isShared =
      this.#isInherited && declarations.every((each) => this.#declarations.has(each));
    return !isShared || derivesFrom(holder, this.#target.owners, checker);
  }
}
