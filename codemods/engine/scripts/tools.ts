import path from "node:path";
import { type Node, type SourceFile, createWrappedNode } from "ts-morph";
import { type WrapperFactory, wrapperFactoryOf } from "../../../base/compiler/internals.js";
import { ts } from "../../../base/compiler/typescript.js";
import { EvenkeelError } from "../../../base/errors.js";
import { isSourceFile } from "../../../base/files/extensions.js";
import { relativePath } from "../../../base/files/paths.js";
import { parseReference } from "../library/reference.js";
import { hasEffect } from "../patterns/effects.js";
import { Constraint } from "../patterns/where.js";
import { type RuleOrigin, advise } from "../rules/rule.js";
import type { TextContext } from "../rules/text-context.js";
import type { TypedContext } from "../rules/typed-context.js";
import { isBinding } from "../syntax/bindings.js";
import { isInDocLink } from "../syntax/nodes.js";
import type { Tools } from "./api.js";
import { configFilesOf } from "./configs.js";
import { insertCode, removeNode, replaceNode } from "./editing.js";
import { Fragment, ImportedName } from "./pieces.js";

export interface Workbench {
  readonly tools: Tools;
  readonly wrap: (node: ts.Node) => Node;
  /** Whether the script changed a file through ts-morph, which no promise would cover. */
  isTampered(): boolean;
}

interface Wrapper {
  readonly wrap: (node: ts.Node) => Node;
  readonly wrapped: ReadonlyMap<ts.SourceFile, SourceFile>;
}

const wrappers = new WeakMap<TypedContext, Wrapper>();

export function createTools(
  origin: RuleOrigin,
  options: Tools["options"],
  context: TypedContext,
  textContext: TextContext,
): Workbench {
  const { id, packageName } = origin;
  const { checker, tree } = context;
  const wrapper = wrappers.get(context) ?? wrapperFor(checker);
  wrappers.set(context, wrapper);
  const { wrap, wrapped } = wrapper;
  const place = (name: string): string => path.posix.join(tree.root, name);
  const filesWhere = (isAdmitted: boolean): SourceFile[] =>
    context.files
      .filter(({ fileName }) => context.admits(id, fileName) === isAdmitted)
      .map((file) => wrap(file).getSourceFile());
  const tools: Tools = {
    options,
    sourceFiles: () => filesWhere(true),
    otherFiles: () => filesWhere(false),
    uses: (symbol) => usesOf(symbol, origin, context).map(wrap),
    is: (node, type) => {
      const constraint = new Constraint(type, packageName);
      constraint.verify(context.library);
      return (
        constraint.judge(checker.getTypeAtLocation(node.compilerNode), context, true) === "yes"
      );
    },
    hasEffect: (node) => hasEffect(node.compilerNode, checker),
    code: (strings, ...pieces) =>
      new Fragment(strings.flatMap((text, index) => [text, pieces[index] ?? ""])),
    importName: (name, module = packageName) => new ImportedName(name, module),
    replace: (node, code) => replaceNode(node.compilerNode, code, origin, context),
    insert: (where, node, code) => insertCode(where, node.compilerNode, code, id, context),
    remove: (node) => removeNode(node.compilerNode, id, context),
    report: (node, note) => context.report(node.compilerNode, id, note, true),
    fileNames: () => textContext.files().map((file) => relativePath(tree.root, file)),
    readFile: (name) => (tree.has(place(name)) ? tree.read(place(name)) : undefined),
    createFile: (name, text) => tree.create(place(name), text, id),
    writeFile: (name, text) => {
      if (isSourceFile(name) || !tree.has(place(name))) {
        throw new EvenkeelError(
          `Rule "${id}" cannot write ${name}: writeFile is for the project's files that are not source code.`,
        );
      }
      if (context.admits(id, place(name))) tree.write(place(name), text, [id]);
    },
    configs: (glob) => configFilesOf(glob, id, textContext),
  };
  return {
    tools,
    wrap,
    isTampered: () => [...wrapped].some(([file, source]) => source.compilerNode !== file),
  };
}

/** The uses that a script may rewrite. Uncertain ones are reported, and imports are watched. */
function usesOf(symbol: string, origin: RuleOrigin, context: TypedContext): ts.Node[] {
  const { id, packageName } = origin;
  const target = context.library.find(parseReference(symbol, packageName));
  const offered: ts.Node[] = [];
  for (const { node, token, uncertainty, module } of context.usesOf(target)) {
    if (uncertainty !== undefined) {
      context.report(token, id, advise(origin, uncertainty, `Check this use of \`${symbol}\`.`));
    } else if (module !== undefined && isBinding(node) && !ts.isExportSpecifier(node)) {
      context.editsOf(node, id).watched.set(node, { rule: id, isObsolete: false });
    } else if (!isInDocLink(node) && context.admits(id, node.getSourceFile().fileName)) {
      offered.push(node);
    }
  }
  return offered;
}

/** Wraps the nodes of our own program, with one factory, so that each has a single wrapper. */
function wrapperFor(typeChecker: ts.TypeChecker): Wrapper {
  const wrapped = new Map<ts.SourceFile, SourceFile>();
  let factory: WrapperFactory | undefined;
  const wrap = (node: ts.Node): Node => {
    const file = node.getSourceFile();
    factory ??= wrapperFactoryOf(createWrappedNode(file, { typeChecker }));
    const source = wrapped.get(file) ?? factory.getSourceFile(file, { markInProject: true });
    wrapped.set(file, source);
    return factory.getNodeFromCompilerNode(node, source);
  };
  return { wrap, wrapped };
}
