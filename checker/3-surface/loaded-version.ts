import { admitGuests, guestDiagnostics } from "../../base/compiler/internals.js";
import { isStandard } from "../../base/compiler/standard-library.js";
import { parse, ts } from "../../base/compiler/typescript.js";
import { remembered } from "../../base/lists.js";
import type { Mode } from "../entries/requests.js";
import { type ConsumerProject, consumerFile, resolutionMode } from "./consumer-project.js";

/** One version of the package, loaded in a compiler that consumer code can be tried against. */
export class LoadedVersion {
  readonly project: ConsumerProject;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly #admit: (file: ts.SourceFile) => void;
  readonly #symbolAt = remembered((node: ts.Node) =>
    this.resolve(this.checker.getSymbolAtLocation(node)),
  );
  #guests = 0;

  constructor(project: ConsumerProject, program: ts.Program) {
    this.project = project;
    this.program = program;
    this.#admit = admitGuests(program, (specifier, mode) => project.resolve(specifier, mode));
    this.checker = program.getTypeChecker();
  }

  /** How many modules have been added. */
  get guests(): number {
    return this.#guests;
  }

  /** Adds a consumer's module, whose nodes the checker can then be asked about. */
  add(code: string, mode: Mode): ts.SourceFile {
    this.#guests += 1;
    const file = parse(`${this.project.folder}/${this.#guests}-${consumerFile(mode)}`, code, {
      languageVersion: ts.ScriptTarget.ESNext,
      impliedNodeFormat: resolutionMode(mode),
    });
    this.#admit(file);
    return file;
  }

  errorsOf(file: ts.SourceFile): ts.Diagnostic[] {
    return guestDiagnostics(this.checker, file);
  }

  /** Whether the node belongs to the package, and not to a dependency or the platform. */
  owns(node: ts.Node): boolean {
    return this.project.relative(node.getSourceFile().fileName) !== undefined;
  }

  /** Whether the node comes with the package or a dependency, and not with a probe or the platform. */
  declares(node: ts.Node): boolean {
    const { fileName } = node.getSourceFile();
    return !isStandard(node) && !fileName.startsWith(`${this.project.folder}/`);
  }

  /** The declaration behind any imports and re-exports; nothing if one does not resolve. */
  resolve(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    if (!symbol) return undefined;
    const isAlias = symbol.flags & ts.SymbolFlags.Alias;
    const target = isAlias ? this.checker.getAliasedSymbol(symbol) : symbol;
    if (!target.declarations?.length) return undefined;
    return this.checker.getMergedSymbol(this.checker.getExportSymbolOfSymbol(target));
  }

  symbolAt(node: ts.Node): ts.Symbol | undefined {
    return this.#symbolAt(node);
  }
}
