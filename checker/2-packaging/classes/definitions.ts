// Follows an exported name to the class or function that it stands for.

import path from "node:path";
import type { Class, Function as FunctionNode, Node, Program } from "oxc-parser";
import { isJavaScriptFile } from "../../../base/files/extensions.js";
import type { Package } from "../../../base/packages/package.js";
import { requiredFile } from "../../entries/loading.js";
import { dottedName, keyOf, stringOf } from "../scripts/nodes.js";
import { parseFile } from "../scripts/parse.js";

export interface Definition {
  readonly file: string;
  readonly program: Program;
  readonly node: Class | FunctionNode;
  /** What its own file calls it. */
  readonly name: string | undefined;
}

/** An export of a module. The whole of `module.exports` is its `default`. */
export interface Link {
  readonly specifier: string;
  readonly name: string;
}

/** What the top level of a file binds. A name that is bound twice has no known value. */
interface Bindings {
  readonly locals: Map<string, Node | Link | undefined>;
  readonly exports: Map<string, Node | Link | undefined>;
  readonly stars: string[];
}

const MAX_STEPS = 24;

export function exportedDefinition(
  subject: Package,
  file: string,
  name: string,
  seen: Set<string> = new Set(),
): Definition | undefined {
  const key = `${file} ${name}`;
  const parsed = seen.has(key) || !isJavaScriptFile(file) ? undefined : parseFile(subject, file);
  if (!parsed) return undefined;
  seen.add(key);
  const { program } = parsed.result;
  const { exports, stars } = bindingsOf(program);
  const values = exports.has(name)
    ? [exports.get(name)]
    : stars.map((specifier) => ({ specifier, name }));
  for (const value of values) {
    const found = value && follow(subject, { file, program }, value, seen);
    if (found && "node" in found) return found;
  }
  return undefined;
}

/** A link is what is left where the way leads out of the package. That of a global has no specifier. */
export function follow(
  subject: Package,
  { file, program }: Pick<Definition, "file" | "program">,
  start: Node | Link,
  seen?: Set<string>,
): Definition | Link | undefined {
  const { locals } = bindingsOf(program);
  let [value, name]: [Node | Link | undefined, string | undefined] = [start, undefined];
  for (let step = 0; value && "type" in value && step < MAX_STEPS; step += 1) {
    if (isDefinition(value)) return { file, program, node: value, name: name ?? value.id?.name };
    if (value.type !== "Identifier") value = linkOf(value, locals);
    else if (locals.has(value.name)) [name, value] = [value.name, locals.get(value.name)];
    else return { specifier: "", name: value.name };
  }
  if (!value || "type" in value) return undefined;
  if (!value.specifier.startsWith(".")) return value;
  const target = requiredFile(subject, path.posix.join(path.posix.dirname(file), value.specifier));
  return target === undefined ? undefined : exportedDefinition(subject, target, value.name, seen);
}

function isDefinition(node: Node): node is Class | FunctionNode {
  return /^(?:Class|Function)(?:Declaration|Expression)$/.test(node.type);
}

/** For `require("a")`, `require("a").b`, and `a.b` where `a` is a whole module. */
function linkOf(node: Node, locals: Bindings["locals"]): Link | undefined {
  if (node.type === "CallExpression") {
    const specifier =
      dottedName(node.callee) === "require" ? stringOf(node.arguments[0]) : undefined;
    return specifier === undefined ? undefined : { specifier, name: "default" };
  }
  if (node.type !== "MemberExpression") return undefined;
  const owner = node.object.type === "Identifier" ? locals.get(node.object.name) : node.object;
  const link = owner && "type" in owner ? linkOf(owner, new Map()) : owner;
  const name = keyOf(node.property, node.computed);
  return link?.name === "default" && name !== undefined ? { ...link, name } : undefined;
}

const known = new WeakMap<Program, Bindings>();

function bindingsOf(program: Program): Bindings {
  const bindings = known.get(program) ?? { locals: new Map(), exports: new Map(), stars: [] };
  if (!known.has(program)) for (const statement of program.body) bind(statement, bindings);
  known.set(program, bindings);
  return bindings;
}

function set(
  table: Bindings["locals"],
  name: string | undefined,
  value: Node | Link | undefined,
): void {
  if (name !== undefined) table.set(name, table.has(name) ? undefined : value);
}

function bind(node: Node, bindings: Bindings): void {
  const { locals, exports, stars } = bindings;
  if (isDefinition(node)) set(locals, node.id?.name, node);
  if (node.type === "ExpressionStatement") bindAssignment(node.expression, bindings);
  if (node.type === "ExportAllDeclaration" && !node.exported) stars.push(node.source.value);
  if (node.type === "ExportDefaultDeclaration") {
    set(exports, "default", node.declaration);
    bind(node.declaration, bindings);
  }
  for (const { id, init } of node.type === "VariableDeclaration" ? node.declarations : []) {
    if (id.type === "Identifier") set(locals, id.name, init ?? undefined);
    const link = init && linkOf(init, locals);
    for (const each of id.type === "ObjectPattern" ? id.properties : []) {
      if (each.type !== "Property") continue;
      const name = keyOf(each.key, each.computed);
      set(locals, dottedName(each.value), link && name ? { ...link, name } : undefined);
    }
  }
  if (node.type === "ImportDeclaration") {
    for (const each of node.specifiers) {
      const name = each.type === "ImportSpecifier" ? keyOf(each.imported, false) : undefined;
      set(locals, each.local.name, { specifier: node.source.value, name: name ?? "default" });
    }
  }
  if (node.type !== "ExportNamedDeclaration") return;
  for (const { local, exported } of node.specifiers) {
    const link = node.source && { specifier: node.source.value, name: keyOf(local, false) ?? "" };
    set(exports, keyOf(exported, false), link ?? local);
  }
  const { declaration } = node;
  if (!declaration) return;
  bind(declaration, bindings);
  const declared =
    declaration.type === "VariableDeclaration" ? declaration.declarations : [declaration];
  for (const { id } of declared) if (id?.type === "Identifier") set(exports, id.name, id);
}

/** Binds each target of `a = b = value`, and gives back the value. */
function bindAssignment(node: Node, bindings: Bindings): Node {
  if (node.type !== "AssignmentExpression") return node;
  const { locals, exports, stars } = bindings;
  const value = bindAssignment(node.right, bindings);
  const target = dottedName(node.left) ?? "";
  // The compiler first sets each export to `void 0`.
  if (value.type === "UnaryExpression") return value;
  if (locals.has(target)) locals.set(target, undefined);
  const name = /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1];
  // `module.exports.default` is often the whole once more.
  if (name !== "default" || !exports.has(name)) set(exports, name, value);
  if (target !== "module.exports") return value;
  set(exports, "default", value);
  const link = linkOf(value, locals);
  if (link?.name === "default") stars.push(link.specifier);
  for (const each of value.type === "ObjectExpression" ? value.properties : []) {
    if (each.type === "Property") set(exports, keyOf(each.key, each.computed), each.value);
  }
  return value;
}
