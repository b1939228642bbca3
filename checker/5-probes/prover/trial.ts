import { ts } from "../../../base/compiler/typescript.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import type { Mode } from "../../entries/requests.js";
import type { Age, Pair } from "../../pair.js";
import type { Assembled } from "../code/snippets.js";

const MAX_LINES = 30;
const MAX_CHARACTERS = 8000;

export function isLong(program: string): boolean {
  return program.length > MAX_CHARACTERS || program.trimEnd().split("\n").length > MAX_LINES;
}

interface Compiled {
  readonly file: ts.SourceFile;
  errors?: readonly ts.Diagnostic[];
}

/** One consumer module, compiled against each version when that is first asked for. */
export class Trial {
  readonly probe: Assembled;
  readonly mode: Mode;
  readonly #versions: Pair<LoadedVersion>;
  readonly #compiled: { old?: Compiled; new?: Compiled } = {};

  constructor(versions: Pair<LoadedVersion>, probe: Assembled, mode: Mode) {
    this.#versions = versions;
    this.probe = probe;
    this.mode = mode;
  }

  /** It is too long to be read as a proof. */
  get isLong(): boolean {
    return isLong(this.probe.text);
  }

  /** It compiles against the old version. A probe that does not proves nothing. */
  get valid(): boolean {
    return this.errors("old").length === 0;
  }

  /** It compiles against both versions, but for its copies of the old one's private types. */
  get holds(): boolean {
    return this.valid && this.errors("new").every((error) => this.#isInCopy(error));
  }

  /** It fails with the new version, and neither in such a copy nor by a value that cannot exist. */
  get proves(): boolean {
    if (!this.valid || this.holds) return false;
    return !this.errors("new").some((error) => this.#isInCopy(error)) && !this.#needsNever();
  }

  /** The new version has an error within the part of the probe that is under test. */
  get failsInFocus(): boolean {
    const { start, end } = this.probe.focus;
    return this.errors("new").some(
      (error) => (error.start ?? -1) >= start && (error.start ?? 0) + (error.length ?? 0) <= end,
    );
  }

  errors(age: Age): readonly ts.Diagnostic[] {
    const compiled = this.#compile(age);
    compiled.errors ??= this.#versions[age].errorsOf(compiled.file);
    return compiled.errors;
  }

  /** The outermost node that lies within the focus. */
  node(age: Age): ts.Node | undefined {
    const { start, end } = this.probe.focus;
    const { file } = this.#compile(age);
    const find = (node: ts.Node): ts.Node | undefined => {
      if (node.end < end || node.pos > start) return undefined;
      const isExact = node.getStart(file) === start && node.end === end;
      return isExact ? node : ts.forEachChild(node, find);
    };
    return ts.forEachChild(file, find);
  }

  /** The type of the expression, or the type, that is in focus. */
  type(age: Age): ts.Type | undefined {
    const node = this.node(age);
    const { checker } = this.#versions[age];
    if (!node) return undefined;
    return ts.isTypeNode(node)
      ? checker.getTypeFromTypeNode(node)
      : checker.getTypeAtLocation(node);
  }

  /** The overload that the call in focus resolves to. */
  signature(age: Age): ts.Signature | undefined {
    const node = this.node(age);
    const isCall = node && (ts.isCallExpression(node) || ts.isNewExpression(node));
    return isCall ? this.#versions[age].checker.getResolvedSignature(node) : undefined;
  }

  #isInCopy({ start = -1 }: ts.Diagnostic): boolean {
    const statement = this.#compile("new").file.statements.find(({ end }) => start < end);
    // The consumer's own declarations are exported, and copies are not.
    if (!statement || statement.getFirstToken()?.kind === ts.SyntaxKind.ExportKeyword) return false;
    const isAmbientClass =
      ts.isClassDeclaration(statement) &&
      statement.modifiers?.[0]?.kind === ts.SyntaxKind.DeclareKeyword;
    return (
      isAmbientClass || ts.isTypeAliasDeclaration(statement) || ts.isInterfaceDeclaration(statement)
    );
  }

  #needsNever(): boolean {
    const { checker } = this.#versions.old;
    const constants = this.#compile("old")
      .file.statements.filter(ts.isVariableStatement)
      .flatMap(({ declarationList }) => declarationList.declarations)
      .filter(({ initializer, parent }) => !initializer && parent.flags & ts.NodeFlags.Const);
    return constants.some((each) => checker.getTypeAtLocation(each).flags & ts.TypeFlags.Never);
  }

  #compile(age: Age): Compiled {
    this.#compiled[age] ??= { file: this.#versions[age].add(this.probe.text, this.mode) };
    return this.#compiled[age];
  }
}
