// The members of a JavaScript class, each as `name` or `static name`.

import events from "node:events";
import stream from "node:stream";
import type { Node } from "oxc-parser";
import { isJavaScriptFile } from "../../../base/files/extensions.js";
import { type Package, textIn } from "../../../base/packages/package.js";
import { javaScriptExports } from "../javascript-exports.js";
import { dottedName, keyOf } from "../scripts/nodes.js";
import { type Definition, type Link, exportedDefinition, follow } from "./definitions.js";

/** The members that each class that the file exports is sure to have. */
export function exportedClasses(subject: Package, file: string): Record<string, string[]> {
  const names = new Set([...javaScriptExports(subject, file, false).names, "default"]);
  const classes = [...names].toSorted().flatMap((name): [string, string[]][] => {
    const definition = exportedDefinition(subject, file, name);
    const members = definition ? lineageOf(subject, definition).own.flatMap(membersOf) : [];
    const named = members.filter((member) => member !== undefined);
    return named.length > 0 ? [[name, [...new Set(named)].toSorted()]] : [];
  });
  return Object.fromEntries(classes);
}

/** Those of the members that the exported class neither defines nor is seen to be given. */
export function lackingMembers(
  subject: Package,
  file: string,
  name: string,
  members: readonly string[],
): { member: string; isSure: boolean }[] {
  const definition = exportedDefinition(subject, file, name);
  if (!definition) return [];
  const { own, root } = lineageOf(subject, definition);
  const present = new Set(own.flatMap(membersOf));
  const lacking = members.filter((member) => !present.has(member));
  if (lacking.length === 0) return [];
  const isSure =
    root !== undefined && !present.has(undefined) && !own.some((each) => isOpen(subject, each));
  const texts = own.flatMap((each) => textsAbout(subject, each));
  return lacking.flatMap((member) => {
    const key = member.replace(/^static /, "");
    const word = escaped(key);
    const giving = new RegExp(String.raw`\.${word}\s*(?:[|?]*=[^=]|[,}\]])|["']${word}["']`);
    const owner: object = (key === member ? root?.prototype : root) ?? {};
    return key in owner || texts.some((text) => giving.test(text)) ? [] : { member, isSure };
  });
}

/** Whether the export is a class that may have the member from elsewhere, or under a computed name. */
export function mayInherit(subject: Package, file: string, name: string, key: string): boolean {
  const definition = exportedDefinition(subject, file, name);
  if (!definition) return false;
  const { own, root } = lineageOf(subject, definition);
  const computes = own
    .flatMap((each) => textsAbout(subject, each))
    .some((text) => COMPUTED.test(text));
  return !root || key in root.prototype || computes || own.flatMap(membersOf).includes(undefined);
}

const COMPUTED = /\.prototype\[[^\]"']+\]\s*=[^=]|\bnew Proxy\b/;

interface Constructor {
  readonly prototype: object;
}

interface Lineage {
  /** The class, and its ancestors in the package. */
  readonly own: readonly Definition[];
  /** What the last of those extends, if that is known. */
  readonly root: Constructor | undefined;
}

const MAX_ANCESTORS = 16;

function lineageOf(subject: Package, definition: Definition, depth: number = 0): Lineage {
  const base = "superClass" in definition.node ? definition.node.superClass : null;
  if (!base) return { own: [definition], root: Object };
  const found = depth < MAX_ANCESTORS ? follow(subject, definition, base) : undefined;
  if (!found || !("node" in found)) return { own: [definition], root: found && builtIn(found) };
  const { own, root } = lineageOf(subject, found, depth + 1);
  return { own: [definition, ...own], root };
}

const BUILT_IN = new Map<string, Constructor>([
  ...[Error, TypeError, RangeError, Array, Map, Set, Promise, EventTarget].map(
    (each) => [` ${each.name}`, each] as const,
  ),
  ["events default", events],
  ["events EventEmitter", events],
  ...(["Readable", "Writable", "Duplex", "Transform"] as const).map(
    (name) => [`stream ${name}`, stream[name]] as const,
  ),
]);

function builtIn({ specifier, name }: Link): Constructor | undefined {
  return BUILT_IN.get(`${specifier.replace(/^node:/, "")} ${name}`);
}

/** Nothing stands for a member whose name is computed. */
function membersOf({ program, node, name }: Definition): (string | undefined)[] {
  const assigned = program.body.flatMap((statement) => {
    const expression = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    const target = expression?.type === "AssignmentExpression" ? dottedName(expression.left) : "";
    const [, owner, prototype, key] = /^([^.]+)(\.prototype)?\.([^.]+)$/.exec(target ?? "") ?? [];
    if (name === undefined || owner !== name || key === "prototype") return [];
    return prototype ? key : `static ${key}`;
  });
  const elements = node.body?.type === "ClassBody" ? node.body.body : [];
  return [...elements.flatMap(nameOf), ...assigned];
}

function nameOf(element: Node): (string | undefined)[] {
  if (element.type === "StaticBlock") return [undefined];
  if (element.type !== "MethodDefinition" && element.type !== "PropertyDefinition") return [];
  const { key, computed } = element;
  if (key.type === "PrivateIdentifier" || dottedName(key)?.startsWith("Symbol.")) return [];
  const name = keyOf(key, computed);
  if (name === "constructor") return [];
  return [name !== undefined && element.static ? `static ${name}` : name];
}

/** Whether some code may give the class members whose names are not written out. */
function isOpen(subject: Package, definition: Definition): boolean {
  const { file, node, name } = definition;
  const body = textIn(subject, file).slice(node.start, node.end);
  const inner = /\bthis\[[^\]]*\]\s*=[^=]|(?<!\.bind)\(\s*this\s*[,)]|\bProxy\b|\bnew\.target\b/;
  if (inner.test(body) || returnsFromConstructor(definition)) return true;
  const word = name === undefined ? String.raw`module\.exports` : String.raw`\b${escaped(name)}`;
  const outer = new RegExp(
    String.raw`${word}(?:\.prototype\b(?!\.[\w$])|\[)|[\w$)]\(\s*(?:[\w$.]+\s*,\s*)*${word}\s*[,)]`,
  );
  return textsAbout(subject, definition).some((text) => outer.test(text));
}

function returnsFromConstructor({ node }: Definition): boolean {
  const constructor =
    node.body?.type === "ClassBody"
      ? node.body.body.find(
          (each) => each.type === "MethodDefinition" && each.kind === "constructor",
        )
      : undefined;
  const code = constructor?.type === "MethodDefinition" ? constructor.value.body : node.body;
  return (
    code?.type === "BlockStatement" && code.body.some(({ type }) => type === "ReturnStatement")
  );
}

/** Its own file, and any other that names it. */
function textsAbout(subject: Package, { file, name }: Definition): string[] {
  const others = [...subject.files].filter((each) => each !== file && isJavaScriptFile(each));
  const texts = others.map((each) => textIn(subject, each));
  return [textIn(subject, file), ...texts.filter((text) => text.includes(name ?? ".prototype"))];
}

function escaped(name: string): string {
  return name.replaceAll(/\W/g, String.raw`\$&`);
}
