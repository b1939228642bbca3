import type { ts } from "../../../base/compiler/typescript.js";
import type { Edit } from "../edits/edit.js";
import { FileEdits } from "../edits/file-edits.js";
import type { Library, Target } from "../library/library.js";
import { type Reference, lastName } from "../library/reference.js";
import type { FileTree } from "../project/tree.js";
import { usesOfExport } from "../uses/exports.js";
import { keyedBy } from "../uses/keys.js";
import { usesOfMember } from "../uses/members.js";
import { expectedTypes } from "../uses/types.js";
import type { Codebase, Use } from "../uses/use.js";
import type { MigrationRule } from "./rule.js";

export interface TypedContextParts {
  readonly program: ts.Program;
  readonly library: Library;
  readonly tree: FileTree;
  readonly files: readonly ts.SourceFile[];
  /** Whether a rule is to run on a file: it lies in the named paths, and has not had the rule. */
  readonly admits: (rule: string, file: string) => boolean;
  readonly rules: readonly MigrationRule[];
  /** The program has no types, since no module of the package is used as a value. */
  readonly isOutline?: boolean;
}

/** The old code as all rules of one migration see it, and what they have asked for so far. */
export class TypedContext implements Codebase {
  readonly checker: ts.TypeChecker;
  readonly library: Library;
  readonly tree: FileTree;
  readonly files: readonly ts.SourceFile[];
  /** The old names that some rule of the migration renames. */
  readonly renamed: ReadonlySet<string>;
  readonly admits: TypedContextParts["admits"];
  readonly editsByFile: Map<ts.SourceFile, FileEdits> = new Map();
  readonly #rules: readonly MigrationRule[];
  readonly #isOutline: boolean;
  readonly #own: ReadonlySet<ts.SourceFile>;
  readonly #uses = new Map<Target, Use[]>();
  readonly #nodes = new Map<Target, Set<ts.Node>>();

  constructor({
    program,
    library,
    tree,
    files,
    admits,
    rules,
    isOutline = false,
  }: TypedContextParts) {
    this.#isOutline = isOutline;
    this.checker = program.getTypeChecker();
    this.library = library;
    this.tree = tree;
    this.files = files;
    this.admits = admits;
    this.#rules = rules;
    this.renamed = new Set(
      rules.flatMap(({ subjects, renamesTo }) => (renamesTo ? subjects.map(lastName) : [])),
    );
    this.#own = new Set(files);
  }

  isOwn(node: ts.Node): boolean {
    return this.#own.has(node.getSourceFile());
  }

  typeOfModule(node: ts.Node): ts.Type | undefined {
    return this.#isOutline ? undefined : this.checker.getTypeAtLocation(node).getNonNullableType();
  }

  typesExpectedOf(literal: ts.ObjectLiteralExpression): ts.Type[] {
    return this.#isOutline ? [] : expectedTypes(literal, this.checker);
  }

  typeKeyedBy(token: ts.StringLiteralLike): ts.Type | undefined {
    return this.#isOutline ? undefined : keyedBy(token, this.checker);
  }

  usesOf(target: Target): Use[] {
    const uses =
      this.#uses.get(target) ??
      (target.kind === "export" ? usesOfExport(target, this) : usesOfMember(target, this));
    this.#uses.set(target, uses);
    return uses;
  }

  isUse(node: ts.Node, target: Target): boolean {
    const nodes = this.#nodes.get(target) ?? new Set(this.usesOf(target).map((use) => use.node));
    this.#nodes.set(target, nodes);
    return nodes.has(node);
  }

  /** What a rule asks of a file that it is not to run on goes into edits that nobody reads. */
  editsOf(node: ts.Node, rule: string): FileEdits {
    const file = node.getSourceFile();
    if (!this.#own.has(file) || !this.admits(rule, file.fileName)) return new FileEdits(file);
    const fileEdits = this.editsByFile.get(file) ?? new FileEdits(file);
    this.editsByFile.set(file, fileEdits);
    return fileEdits;
  }

  edit(node: ts.Node, ...edits: readonly Edit[]): void {
    for (const edit of edits) this.editsOf(node, edit.rule).edits.push(edit);
  }

  report(node: ts.Node, rule: string, message: string, isFirm: boolean = false): void {
    this.editsOf(node, rule).reports.push({ node, rule, message, isFirm });
  }

  /** The key that a shorthand needs once its variable is renamed, unless a rule has written one. */
  keyBefore(shorthand: ts.Identifier): string {
    const start = shorthand.getStart();
    const edits = this.editsByFile.get(shorthand.getSourceFile())?.edits ?? [];
    const hasKey = edits.some((edit) => edit.start === start && edit.end === start);
    return hasKey ? "" : `${shorthand.text}: `;
  }

  /** Where an old module is in the new version. A rule for an entry beats one for its package. */
  relocate(specifier: string): string {
    const length = ({ subjects }: MigrationRule): number => subjects[0]?.entry.length ?? 0;
    const movers = this.#rules.filter(({ relocate }) => relocate?.(specifier) !== undefined);
    return movers.toSorted((a, b) => length(b) - length(a))[0]?.relocate?.(specifier) ?? specifier;
  }

  /** The module that a rule moves an export to, if one does. */
  destinationOf(name: string | undefined, module: ts.Symbol): string | undefined {
    const isSubject = (subject: Reference): boolean => {
      const target = this.library.tryFind(subject);
      return target?.kind === "export" && target.name === name && target.modules.has(module);
    };
    return this.#rules.find(({ movesTo, subjects }) => movesTo && subjects.some(isSubject))
      ?.movesTo;
  }

  newNameOf(target: Target): string {
    const renames = ({ renamesTo, subjects }: MigrationRule): boolean =>
      renamesTo !== undefined && subjects.some((each) => this.library.tryFind(each) === target);
    return this.#rules.find(renames)?.renamesTo ?? target.name;
  }
}
