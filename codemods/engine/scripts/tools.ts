import path from "node:path";
import { type Node, type SourceFile, createWrappedNode } from "ts-morph";
import { ts } from "../../../base/compiler/typescript.js";
import { EvenkeelError } from "../../../base/errors.js";
import { isSourceFile } from "../../../base/files/extensions.js";
import { relativePath } from "../../../base/files/paths.js";
import { parseReference } from "../library/reference.js";
import { hasEffect } from "../patterns/effects.js";
import { Constraint } from "../patterns/where.js";
import { type Origin, advise } from "../rules/rule.js";
import type { Desk } from "../rules/text-context.js";
import type { Scene } from "../rules/typed-context.js";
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

const wrappers = new WeakMap<Scene, Wrapper>();

export function createTools(
  origin: Origin,
  options: Tools["options"],
  scene: Scene,
  desk: Desk,
): Workbench {
  const { id, packageName } = origin;
  const { checker, tree } = scene;
  const wrapper = wrappers.get(scene) ?? wrapperFor(checker);
  wrappers.set(scene, wrapper);
  const { wrap, wrapped } = wrapper;
  const place = (name: string): string => path.posix.join(tree.root, name);
  const filesWhere = (isAdmitted: boolean): SourceFile[] =>
    scene.files
      .filter(({ fileName }) => scene.admits(id, fileName) === isAdmitted)
      .map((file) => wrap(file).getSourceFile());
  const tools: Tools = {
    options,
    sourceFiles: () => filesWhere(true),
    otherFiles: () => filesWhere(false),
    uses: (symbol) => usesOf(symbol, origin, scene).map(wrap),
    is: (node, type) => {
      const constraint = new Constraint(type, packageName);
      constraint.verify(scene.library);
      return constraint.judge(checker.getTypeAtLocation(node.compilerNode), scene, true) === "yes";
    },
    hasEffect: (node) => hasEffect(node.compilerNode, checker),
    code: (strings, ...pieces) =>
      new Fragment(strings.flatMap((text, index) => [text, pieces[index] ?? ""])),
    importName: (name, module = packageName) => new ImportedName(name, module),
    replace: (node, code) => replaceNode(node.compilerNode, code, origin, scene),
    insert: (where, node, code) => insertCode(where, node.compilerNode, code, id, scene),
    remove: (node) => removeNode(node.compilerNode, id, scene),
    report: (node, note) => scene.report(node.compilerNode, id, note, true),
    fileNames: () => desk.files().map((file) => relativePath(tree.root, file)),
    readFile: (name) => (tree.has(place(name)) ? tree.read(place(name)) : undefined),
    createFile: (name, text) => tree.create(place(name), text, id),
    writeFile: (name, text) => {
      if (isSourceFile(name) || !tree.has(place(name))) {
        throw new EvenkeelError(
          `Rule "${id}" cannot write ${name}: writeFile is for the project's files that are not source code.`,
        );
      }
      if (scene.admits(id, place(name))) tree.write(place(name), text, [id]);
    },
    configs: (glob) => configFilesOf(glob, id, desk),
  };
  return {
    tools,
    wrap,
    isTampered: () => [...wrapped].some(([file, source]) => source.compilerNode !== file),
  };
}

/** The uses that a script may rewrite. Doubtful ones are reported, and imports are watched. */
function usesOf(symbol: string, origin: Origin, scene: Scene): ts.Node[] {
  const { id, packageName } = origin;
  const target = scene.library.find(parseReference(symbol, packageName));
  const offered: ts.Node[] = [];
  for (const { node, token, doubt, module } of scene.usesOf(target)) {
    if (doubt !== undefined) {
      scene.report(token, id, advise(origin, doubt, `Check this use of \`${symbol}\`.`));
    } else if (module !== undefined && isBinding(node) && !ts.isExportSpecifier(node)) {
      scene.draftOf(node, id).watched.set(node, { rule: id, isObsolete: false });
    } else if (!isInDocLink(node) && scene.admits(id, node.getSourceFile().fileName)) {
      offered.push(node);
    }
  }
  return offered;
}

interface NodeFactory {
  getSourceFile(file: ts.SourceFile, options: { markInProject: boolean }): SourceFile;
  getNodeFromCompilerNode(node: ts.Node, file: SourceFile): Node;
}

/** Wraps the nodes of our own program, in one context, so that each has a single wrapper. */
function wrapperFor(typeChecker: ts.TypeChecker): Wrapper {
  const wrapped = new Map<ts.SourceFile, SourceFile>();
  let context: { compilerFactory: NodeFactory } | undefined;
  const wrap = (node: ts.Node): Node => {
    const file = node.getSourceFile();
    // ts-morph's public `createWrappedNode` makes a new context on each call.
    const own: { compilerFactory: NodeFactory } =
      context ?? Reflect.get(createWrappedNode(file, { typeChecker }), "_context");
    context = own;
    const source =
      wrapped.get(file) ?? own.compilerFactory.getSourceFile(file, { markInProject: true });
    wrapped.set(file, source);
    return own.compilerFactory.getNodeFromCompilerNode(node, source);
  };
  return { wrap, wrapped };
}
