import { createWrappedNode } from "ts-morph";
import { expect, test } from "vitest";
import * as internals from "../../base/compiler/internals.js";
import { ts } from "../../base/compiler/typescript.js";
import { temporaryFolder } from "../support/files.js";

const parse = (text: string, name = "/a.ts") =>
  ts.createSourceFile(name, text, ts.ScriptTarget.ESNext, true);

function load(file: ts.SourceFile, more: ts.CompilerOptions = {}) {
  const options = { strict: true, noLib: true, types: [], allowJs: true, ...more };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  const program = ts.createProgram([file.fileName], options, host);
  const checker = program.getTypeChecker();
  const statement = (index: number) => file.statements.at(index)!;
  const lastType = () => checker.getTypeAtLocation(statement(-1));
  return { file, program, checker, statement, lastType };
}

function withGuests(text: string) {
  const { program, checker } = load(parse(text));
  const resolvedModule = { resolvedFileName: "/a.ts", extension: ".ts" };
  const admit = internals.admitGuests(program, () => ({ resolvedModule }));
  const add = (code: string) => {
    const guest = parse(code, "/guest.ts");
    admit(guest);
    return guest;
  };
  return { checker, add };
}

const codesOf = (errors: readonly ts.Diagnostic[]) => errors.map(({ code }) => code);

const TESTS: Record<keyof typeof internals, [string, () => void]> = {
  admitGuests: [
    "lets a file that came later import from the program",
    () => {
      const { checker, add } = withGuests("export const answer = 42;");
      const guest = add('import { answer } from "lib"; answer;');
      const type = checker.getTypeAtLocation(guest.statements[1].getChildAt(0));
      expect(checker.typeToString(type)).toBe("42");
    },
  ],
  guestDiagnostics: [
    "gives the errors of parsing, binding and checking",
    () => {
      const { checker, add } = withGuests("export {};");
      const codes = (code: string) =>
        codesOf(internals.guestDiagnostics(checker, add(`export {};\n${code}`)));
      expect(codes("let a = 1;")).toEqual([]);
      expect(codes("let a = ;")).toEqual([1109]);
      expect(codes("let a = 1; let a = 2;")).toEqual([2451, 2451]);
      expect(codes("let a: string = 1;")).toEqual([2322]);
    },
  ],
  parseErrorsOf: [
    "needs no program",
    () => {
      expect(codesOf(internals.parseErrorsOf(parse("let a = ;")))).toEqual([1109]);
      expect(internals.parseErrorsOf(parse("let a = 1;"))).toEqual([]);
    },
  ],
  markAsModule: [
    "makes a module of a script",
    () => {
      const file = parse("const a = 1;");
      expect(ts.isExternalModule(file)).toBe(false);
      internals.markAsModule(file);
      expect(ts.isExternalModule(file)).toBe(true);
    },
  ],
  ignoreNoCheck: [
    "has a file checked that opts out",
    () => {
      const [plain, forced] = [0, 1].map(() => load(parse("// @ts-nocheck\nlet a: string = 1;")));
      internals.ignoreNoCheck(forced.file);
      expect(plain.program.getSemanticDiagnostics(plain.file)).toEqual([]);
      expect(codesOf(forced.program.getSemanticDiagnostics(forced.file))).toEqual([2322]);
    },
  ],
  docCommentsOf: [
    "gives each of a node's own comments",
    () => {
      const [commented, bare] = parse("/** a */\n/** b */\nlet a;\nlet b;").statements;
      const texts = internals.docCommentsOf(commented).map((each) => each.getText());
      expect(texts).toEqual(["/** a */", "/** b */"]);
      expect(internals.docCommentsOf(bare)).toEqual([]);
    },
  ],
  attachedSymbolOf: [
    "knows a CommonJS file, and a name in a printed type",
    () => {
      const { file } = load(parse("exports.open = 1;", "/a.js"));
      expect([...internals.attachedSymbolOf(file)!.exports!.keys()]).toEqual(["open"]);

      const { checker, lastType } = load(parse("interface Box { size: 1 }"));
      const node = checker.typeToTypeNode(lastType(), undefined, undefined) as ts.TypeReferenceNode;
      expect(internals.attachedSymbolOf(node.typeName)).toBe(lastType().symbol);
    },
  ],
  isReadonly: [
    "sees what a mapped type has made read-only",
    () => {
      const fixed = (modifier: string) => {
        const text = `type A = { ${modifier} [K in "a"]: 1 };`;
        return load(parse(text)).lastType().getProperties().map(internals.isReadonly);
      };
      expect([fixed("readonly"), fixed("")]).toEqual([[true], [false]]);
    },
  ],
  deferredParts: [
    "gives the parts of a conditional and of a mapped type",
    () => {
      const parts = (text: string) => {
        const { checker, lastType } = load(parse(text));
        const types = internals.deferredParts(checker, lastType());
        return types.map((type) => type && checker.typeToString(type));
      };
      expect(parts("type A<T> = T extends 1 ? 2 : 3;")).toEqual(["2", "3", "T", "1"]);
      expect(parts("type A<T> = { [K in keyof T as 2]: 1 };")).toEqual(["1", "keyof T", "2"]);
    },
  ],
  isOpenMapping: [
    "tells a mapped type that awaits its type arguments from one whose keys are known",
    () => {
      const isOpen = (text: string) => {
        const { checker, lastType } = load(parse(text));
        return internals.isOpenMapping(checker, lastType());
      };
      expect(isOpen("type A<T> = { [K in keyof T]: 1 };")).toBe(true);
      expect(isOpen('type A<T extends string> = { [K in "a" as T]: 1 };')).toBe(true);
      expect(isOpen('type A<T> = { [K in "a"]: T };')).toBe(false);
    },
  ],
  originOf: [
    "gives the keyof that a union came from",
    () => {
      const { lastType } = load(parse("interface Box { a: 1; b: 2 }\ntype Key = keyof Box;"));
      expect(internals.originOf(lastType())?.isIndexType()).toBe(true);
    },
  ],
  mappedKeysOf: [
    "gives the keys of a mapped type",
    () => {
      const { checker, lastType } = load(parse('type A = { [K in "a" | "b"]: 1 };'));
      lastType().getProperties();
      expect(checker.typeToString(internals.mappedKeysOf(lastType())!)).toBe('"a" | "b"');
    },
  ],
  declaredContextualType: [
    "gives a type parameter's bound, where the compiler would infer from the argument",
    () => {
      const text =
        "declare function use<T extends { a?: 1 }>(value: T): void;\nuse({ a: 1, b: 2 });";
      const { checker, statement } = load(parse(text));
      const [literal] = (statement(1).getChildAt(0) as ts.CallExpression).arguments;
      const names = (type?: ts.Type) => type?.getProperties().map(({ name }) => name);
      expect(names(checker.getContextualType(literal))).toEqual(["a", "b"]);
      expect(names(internals.declaredContextualType(literal, checker))).toEqual(["a"]);
    },
  ],
  pathMappingOf: [
    "resolves paths that have no baseUrl",
    () => {
      const folder = temporaryFolder({ "src/a.ts": "" });
      const config = { compilerOptions: { paths: { "@/*": ["./src/*"] } } };
      const { options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
      const mapping = internals.pathMappingOf(options);
      const { resolvedModule } = ts.resolveModuleName("@/a", `${folder}/b.ts`, mapping, ts.sys);
      expect(resolvedModule?.resolvedFileName).toBe(`${folder}/src/a.ts`);
    },
  ],
  wrapperFactoryOf: [
    "gives a node the same wrapper each time",
    () => {
      const { file, checker, statement } = load(parse("let a = 1;"));
      const factory = internals.wrapperFactoryOf(createWrappedNode(file, { typeChecker: checker }));
      const source = factory.getSourceFile(file, { markInProject: true });
      const wrapper = factory.getNodeFromCompilerNode(statement(0), source);
      expect(wrapper.compilerNode).toBe(statement(0));
      expect(source.getStatements()[0]).toBe(wrapper);
    },
  ],
};

for (const [name, [behaviour, run]] of Object.entries(TESTS)) test(`${name} ${behaviour}`, run);

test("each use of an undeclared part of the compiler has a test", () => {
  expect(Object.keys(TESTS).toSorted()).toEqual(Object.keys(internals).toSorted());
});
