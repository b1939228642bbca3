import { ignoreNoCheck } from "../../base/compiler/internals.js";
import { ts } from "../../base/compiler/typescript.js";
import { isSourceFile } from "../../base/files/extensions.js";
import { isWithin } from "../../base/files/paths.js";
import { readManifest } from "../../base/packages/manifest.js";
import { importName, packageOf } from "../../base/packages/names.js";
import { type Package, findInstalled } from "../../base/packages/package.js";
import { importedStandInFor } from "../engine/library/old-version.js";
import type { Configs } from "../engine/project/configs.js";
import { hostFor } from "../engine/project/program.js";
import { MOUNT, Resolver } from "../engine/project/resolver.js";
import type { FileTree } from "../engine/project/tree.js";
import { calleeName, isCall } from "../engine/syntax/nodes.js";

export interface CompilerError {
  readonly file: string;
  readonly line: number;
  /** The first and the last line of the statement around it, without those of the blocks in that. */
  readonly span: readonly [number, number];
  /** The names that it is about: those in its text, and that of the call around it. */
  readonly names: readonly string[];
  /** The names that the compiler puts in quotes. It hands out no arguments beside its text. */
  readonly quotedNames: readonly string[];
  readonly code: number;
  readonly message: string;
}

export interface Checked {
  readonly tree: FileTree;
  readonly configs: Configs;
  readonly paths: readonly string[];
  /** The packages that move, or that have a stand-in. */
  readonly names: readonly string[];
  /** Versions to see in place of the installed ones. */
  readonly standIns: readonly Package[];
}

/** The errors of the project's files, each under its own config. JavaScript is checked too. */
export function typeCheck(checked: Checked): CompilerError[] {
  const { tree, configs, paths } = checked;
  const groups = new Map<ts.CompilerOptions | undefined, string[]>();
  for (const file of tree.files) {
    if (!isSourceFile(file) || configs.isOutput(file) || tree.read(file) === undefined) continue;
    const options = configs.optionsFor(file);
    groups.set(options, groups.get(options) ?? []);
    groups.get(options)?.push(file);
  }
  const isNamed = (file: string): boolean => paths.some((each) => isWithin(file, each));
  return [...groups]
    .filter(([, files]) => files.some(isNamed))
    .flatMap(([own, rootNames]) => {
      const options = optionsFrom(own, tree.root);
      const program = ts.createProgram({ rootNames, options, host: hostWith(checked, options) });
      const files = rootNames.filter(isNamed).flatMap((name) => program.getSourceFile(name) ?? []);
      return files.flatMap((file) => errorsIn(file, program));
    });
}

function errorsIn(file: ts.SourceFile, program: ts.Program): CompilerError[] {
  // A file with `@ts-nocheck` breaks like any other, and the errors that it had are not counted.
  ignoreNoCheck(file);
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .map((each) => describe(each, file));
}

/** The project's own options, with what its compiler would assume where they are silent. */
function optionsFrom(own: ts.CompilerOptions | undefined, root: string): ts.CompilerOptions {
  const compiler = findInstalled("typescript", root);
  const isStrictByDefault =
    compiler === undefined || Number.parseInt(readManifest(compiler).version, 10) >= 6;
  return {
    types: ["*"],
    target: ts.ScriptTarget.ESNext,
    jsx: ts.JsxEmit.Preserve,
    strict: isStrictByDefault,
    ...(own ?? { module: ts.ModuleKind.NodeNext }),
    allowJs: true,
    checkJs: true,
    noEmit: true,
    composite: false,
    incremental: false,
    skipLibCheck: false,
    libReplacement: false,
  };
}

/** The packages that move are resolved by the project's own rules, since a lost entry is a break. */
function hostWith(
  { tree, configs, standIns, names }: Checked,
  options: ts.CompilerOptions,
): ts.CompilerHost {
  const plain = new Resolver(tree, configs, {
    name: "",
    version: "",
    roots: [],
    homes: [],
    standIn: undefined,
  });
  const resolvers = new Map(
    standIns.map((each) => [
      importName(each.manifest.name),
      new Resolver(tree, configs, importedStandInFor(each, tree)),
    ]),
  );
  const cache = ts.createModuleResolutionCache(tree.root, (name) => name, options);
  /** A peer is the project's copy, as it will be once the version is installed. */
  const originOf = (name: string, from: string): string => {
    const isPeer = standIns.some(
      ({ root, manifest }) => isWithin(from, root) && name in manifest.peers,
    );
    return isPeer && findInstalled(name, tree.root) ? `${tree.root}/use.ts` : from;
  };
  return {
    ...hostFor({ tree, configs, resolver: plain }, options),
    resolveModuleNameLiterals: (literals, from, _reference, _options, file) =>
      literals.map((literal) => {
        const name = packageOf(literal.text) ?? "";
        const mode = ts.getModeForUsageLocation(file, literal, options);
        const origin = originOf(name, from);
        if (!names.map(importName).includes(name)) {
          return { resolvedModule: plain.resolve(literal.text, origin, mode) };
        }
        const standIn = resolvers.get(name);
        const { host } = standIn ?? plain;
        return ts.resolveModuleName(
          literal.text,
          standIn ? `${MOUNT}/use.ts` : origin,
          options,
          host,
          cache,
          undefined,
          mode,
        );
      }),
  };
}

function describe(
  { start = 0, length = 0, code, messageText }: ts.Diagnostic,
  file: ts.SourceFile,
): CompilerError {
  const lineOf = (position: number): number =>
    file.getLineAndCharacterOfPosition(position).line + 1;
  let statement: ts.Node | undefined;
  let callee = "";
  const visit = (node: ts.Node): void => {
    if (start < node.pos || start >= node.end) return;
    if ((ts.isStatement(node) && !ts.isBlock(node)) || ts.isClassElement(node)) statement = node;
    if (isCall(node)) callee = calleeName(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  const line = lineOf(start);
  const body = statement
    ?.getChildren()
    .find((child) => ts.isBlock(child) || child.kind === ts.SyntaxKind.OpenBraceToken);
  // The compiler names a module by its place on disk, which differs between a stand-in and an install.
  const text = ts
    .flattenDiagnosticMessageText(messageText, "\n")
    .split("\n")[0]
    ?.replaceAll(/(?<=["'])[^"']*\/node_modules\//g, "");
  return {
    file: file.fileName,
    line,
    span: statement
      ? [lineOf(statement.getStart()), Math.max(line, lineOf(body?.getStart() ?? statement.end))]
      : [line, line],
    names: [
      ...(file.text.slice(start, start + length).match(/[\w$@/.-]+(?=["'])|[\w$]+/g) ?? []),
      callee,
    ],
    quotedNames: text?.split("'").slice(1, -1) ?? [],
    code,
    message: `TS${code}: ${text}`,
  };
}

/** The errors of `after` that `before` did not have. `lineBefore` says where a line of `after` was. */
export function newErrors(
  before: readonly CompilerError[],
  after: readonly CompilerError[],
  lineBefore: (file: string, line: number) => number,
): CompilerError[] {
  const unmatched = new Set(before);
  const fresh = new Set(after);
  const keys = [
    ({ file, message }: CompilerError, line: number): string => `${file} ${line} ${message}`,
    ({ file, code }: CompilerError, line: number): string => `${file} ${line} ${code}`,
    ({ file, message }: CompilerError): string => `${file} ${message}`,
  ];
  for (const keyOf of keys) {
    const known = new Map<string, CompilerError[]>();
    for (const each of unmatched) {
      known.set(keyOf(each, each.line), [...(known.get(keyOf(each, each.line)) ?? []), each]);
    }
    for (const each of fresh) {
      const twin = known.get(keyOf(each, lineBefore(each.file, each.line)))?.pop();
      if (twin && unmatched.delete(twin)) fresh.delete(each);
    }
  }
  return [...fresh];
}
