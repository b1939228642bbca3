import { Node, type SourceFile, SyntaxKind } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { actorAround, system } from "../scope.js";
import { callsOf, freeName } from "../syntax.js";

interface Entry {
  readonly call: Node;
  readonly level: string;
  readonly cause: Node | undefined;
  readonly source: Node;
  readonly text: Node;
  readonly values: readonly Node[];
}

export default function log(tools: Tools): void {
  const entries = ["debug", "info", "warning", "error"].flatMap((level) =>
    callsOf(`EventHandler.${level}`, tools).flatMap((call): Entry | [] => {
      const rest = call.getArguments();
      const cause = level === "error" ? rest.shift() : undefined;
      const [source, text, ...values] = rest;
      const isSpread = call.getArguments().some((each) => Node.isSpreadElement(each));
      if (!source || !text || isSpread) return [];
      return values.length === 0 || isPlain(text)
        ? { call, level, cause, source, text, values }
        : [];
    }),
  );
  for (const file of new Set(entries.map(({ call }) => call.getSourceFile()))) {
    const own = entries.filter(({ call }) => call.getSourceFile() === file);
    const shared = declareShared(file, own, tools);
    for (const entry of own) rewrite(entry, shared.get(entry) ?? loggerOf(entry, tools), tools);
  }
}

/** Whether all the placeholders of a text can be seen, and none would be new. */
function isPlain(text: Node): boolean {
  const isLiteral = Node.isStringLiteral(text) || Node.isNoSubstitutionTemplateLiteral(text);
  return isLiteral && !text.getLiteralText().includes("{}");
}

function loggerOf({ call, source }: Entry, tools: Tools): Piece {
  if (source.isKind(SyntaxKind.ThisKeyword) && actorAround(call, tools)) return "this.log";
  return tools.code`${tools.importName("Logging")}(${system(call, tools)}, ${source})`;
}

/** A module that logs under one name several times gets one logger, below its imports. */
function declareShared(file: SourceFile, all: readonly Entry[], tools: Tools): Map<Entry, Piece> {
  const named = all.filter(
    ({ call, source }) => Node.isStringLiteral(source) && !actorAround(call, tools),
  );
  const [first] = named;
  const entries = named.filter(({ source }) => source.getText() === first?.source.getText());
  const place = file.getImportDeclarations().at(-1)?.getNextSibling();
  const isAbove = place && entries.every(({ call }) => call.getStart() >= place.getStart());
  if (!first || entries.length < 2 || !isAbove) return new Map();
  const name = freeName("log", file);
  const logger = tools.code`${tools.importName("Logging")}(${system(place, tools)}, ${first.source.getText()})`;
  tools.insert("before", place, tools.code`const ${name} = ${logger};\n`);
  return new Map(entries.map((entry) => [entry, name]));
}

function rewrite({ call, level, cause, text, values }: Entry, logger: Piece, tools: Tools): void {
  const { code } = tools;
  // A first argument that is a string would be taken for the text.
  const causes = cause ? [tools.is(cause, "string") ? code`new Error(${cause})` : cause] : [];
  if (!tools.replace(call, code`${logger}.${level}(${[...causes, text, ...values]})`)) return;
  let left = values.length;
  const template = text.getText().replaceAll("%s", (hole) => (left-- > 0 ? "{}" : hole));
  if (template !== text.getText()) tools.replace(text, template);
}
