// Follows the code that is sure to run when a file loads, as far as its syntax shows that.

import type { CallExpression, Node } from "oxc-parser";
import { isModeSwitch, isOnceGuard, webpackModule, wrappedModule } from "./build-idioms.js";
import {
  type AnyFunction,
  childrenOf,
  descend,
  dottedName,
  isFunction,
  stringOf,
} from "./nodes.js";
import type { Parsed } from "./parse.js";
import {
  type Scope,
  type Value,
  holdsStatements,
  isGlobal,
  scopeOf,
  truthOf,
  valueOf,
} from "./scope.js";

export interface Mention {
  readonly name: string;
  readonly offset: number;
}

/** A `require()`, or an `import()` whose failure nothing catches. */
interface Call {
  readonly specifier: string;
  readonly mode: "import" | "require";
  readonly offset: number;
}

export interface LoadTime {
  readonly calls: readonly Call[];
  /** The variables of CommonJS that it reads, in an ES module. */
  readonly undefinedGlobals: readonly Mention[];
}

const COMMONJS_GLOBALS = new Set(["require", "module", "exports", "__dirname", "__filename"]);

export function loadTimeOf(parsed: Parsed): LoadTime {
  const run = new Run(parsed);
  const hint = parsed.isModule
    ? /createRequire|[rR]equire\s*[(.]|\bimport\s*\(|\b(?:module|exports)\s*[.[,)]|__(?:dir|file)name/
    : /\brequire\b|\bimport\s*\(/;
  if (hint.test(parsed.text)) run.visit(parsed.result.program, scopeOf(parsed.result.program));
  return run;
}

class Run implements LoadTime {
  readonly calls: Call[] = [];
  readonly undefinedGlobals: Mention[] = [];
  readonly #parsed: Parsed;
  readonly #called = new Set<Node>();

  constructor(parsed: Parsed) {
    this.#parsed = parsed;
  }

  visit(node: Node, scope: Scope): void {
    if (node.type === "Identifier") return this.#read(node.name, node.start, scope);
    for (const part of this.#sureParts(node, scope)) this.visit(part, scope);
    if (node.type === "CallExpression") this.#call(node, scope);
    if (node.type === "AwaitExpression") this.#await(node.argument, scope);
    // A promise that is dropped ends the process if it is rejected.
    if (node.type === "ExpressionStatement") this.#await(node.expression, scope);
  }

  #await(awaited: Node, scope: Scope): void {
    if (awaited.type === "CallExpression") {
      const [list] = dottedName(awaited.callee) === "Promise.all" ? awaited.arguments : [];
      const parts = list?.type === "ArrayExpression" ? list.elements : [];
      for (const part of parts) if (part) this.#await(part, scope);
      const target = valueOf({ node: awaited.callee, scope });
      if (target && isFunction(target.node) && target.node.async) {
        this.#enter(target.node, target.scope, []);
      }
    }
    if (awaited.type !== "ImportExpression" || awaited.options) return;
    const specifier = stringOf(awaited.source);
    if (specifier) this.calls.push({ specifier, mode: "import", offset: awaited.start });
  }

  #read(name: string, offset: number, scope: Scope): void {
    if (this.#parsed.isModule && COMMONJS_GLOBALS.has(name) && isGlobal(name, scope)) {
      this.undefinedGlobals.push({ name, offset });
    }
  }

  /** The parts of a node that run whenever it does. */
  #sureParts(node: Node, scope: Scope): readonly Node[] {
    const truth = (test: Node): boolean | undefined =>
      this.#parsed.isModule ? undefined : truthOf(test, scope);
    switch (node.type) {
      case "Program":
      case "BlockStatement": {
        const last = node.body.findIndex((each) => mayLeave(each) && !isOnceGuard(each));
        return last < 0 ? node.body : node.body.slice(0, last + 1);
      }
      case "IfStatement":
      case "ConditionalExpression": {
        if (isModeSwitch(node.test)) {
          return [node.test, node.consequent, node.alternate ?? []].flat();
        }
        const holds = truth(node.test);
        if (holds === undefined) return [node.test];
        return [node.test, holds ? node.consequent : (node.alternate ?? [])].flat();
      }
      case "LogicalExpression": {
        const goesOn = node.operator !== "??" && truth(node.left) === (node.operator === "&&");
        return goesOn ? [node.left, node.right] : [node.left];
      }
      case "AssignmentExpression":
        return /^(?:&&|\|\||\?\?)=$/.test(node.operator) ? [node.left] : [node.left, node.right];
      case "TryStatement":
        return [node.handler ? [] : node.block, node.finalizer ?? []].flat();
      case "UnaryExpression":
        return node.operator === "typeof" && node.argument.type === "Identifier"
          ? []
          : [node.argument];
      case "MemberExpression":
        return node.computed ? [node.object, node.property] : [node.object];
      case "Property":
        return node.computed ? [node.key, node.value] : [node.value];
      case "PropertyDefinition":
        return node.static && node.value ? [node.value] : [];
      case "VariableDeclarator":
        return node.init ? [node.init] : [];
      case "ExportNamedDeclaration":
        return node.declaration ? [node.declaration] : [];
      case "SwitchStatement":
        return [node.discriminant];
      case "ForInStatement":
      case "ForOfStatement":
        return [node.right];
      default:
        return isFunction(node) || UNSURE.test(node.type) ? [] : childrenOf(node);
    }
  }

  #call(call: CallExpression, scope: Scope): void {
    const { callee } = call;
    const isIndirect =
      callee.type === "MemberExpression" &&
      callee.property.type === "Identifier" &&
      /^(?:call|apply)$/.test(callee.property.name);
    const target =
      webpackModule(call, scope) ?? valueOf({ node: isIndirect ? callee.object : callee, scope });
    if (!target) return;
    const args = call.arguments.slice(isIndirect ? 1 : 0);
    const specifier = stringOf(args[0]);
    if (this.#isRequire(target, call.start)) {
      if (specifier) this.calls.push({ specifier, mode: "require", offset: call.start });
      return;
    }
    const body = wrappedModule(target.node) ?? target.node;
    const values = args.map((node) => ({ node, scope }));
    // What an async function throws goes to its promise, which may be caught.
    if (isFunction(body) && !body.async) this.#enter(body, target.scope, values);
  }

  #enter(called: AnyFunction, outer: Scope, values: readonly Value[]): void {
    if (!called.body || called.generator || this.#called.has(called)) return;
    this.#called.add(called);
    this.visit(called.body, scopeOf(called, outer, values));
  }

  #isRequire({ node, scope }: Value, offset: number): boolean {
    if (node.type === "Identifier") return node.name === "require" && !this.#parsed.isModule;
    if (node.type !== "CallExpression") return false;
    const start = this.#parsed.text.slice(node.start, Math.min(node.end, node.start + 500));
    // A minifier imports `createRequire` under another name.
    const isMade = /^[\w$.]+\(import\.meta\.url\)$/.test(start);
    if (isMade) return this.#parsed.text.includes("createRequire");
    // esbuild's stand-in passes the call on to `require`, and throws where there is none.
    if (node.end - node.start > 500 || !start.includes("Dynamic require of")) return false;
    this.#read("require", offset, scope);
    return !this.#parsed.isModule || !isGlobal("require", scope);
  }
}

const UNSURE =
  /^(?:For|While|DoWhile|Labeled|Break|Continue)Statement$|^(?:Import|ExportAll)Declaration$|^(?:MethodDefinition|StaticBlock|AssignmentPattern|MetaProperty|ChainExpression)$/;

/** Whether what follows the statement may be passed over. */
function mayLeave(statement: Node): boolean {
  for (const { type } of descend(statement, holdsStatements)) {
    if (type === "ReturnStatement") return true;
  }
  return false;
}
