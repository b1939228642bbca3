import fs from "node:fs";
import path from "node:path";
import { ts } from "@ts-morph/common";

/** Each relative import in the TypeScript files of some folders. Paths start from `root`. */
export function importsBelow(root, folders) {
  return folders
    .filter((folder) => fs.existsSync(path.join(root, folder)))
    .flatMap((folder) => ts.sys.readDirectory(path.join(root, folder), [".ts"]))
    .flatMap((file) => importsOf(path.relative(root, file).replaceAll(path.sep, "/"), root));
}

function importsOf(from, root) {
  const text = fs.readFileSync(path.join(root, from), "utf8");
  const file = ts.createSourceFile(from, text, ts.ScriptTarget.ESNext, true);
  const imports = [];
  const visit = (node) => {
    const specifier = specifierOf(node);
    if (specifier && ts.isStringLiteralLike(specifier) && specifier.text.startsWith(".")) {
      const to = path.posix.join(path.posix.dirname(from), specifier.text).replace(/\.js$/, ".ts");
      const line = file.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      imports.push({ from, line, to, isTypeOnly: isTypeOnly(node) });
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return imports;
}

function specifierOf(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  const isImportCall =
    ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  return isImportCall ? node.arguments[0] : undefined;
}

/** Under `verbatimModuleSyntax`, `import { type A }` still loads its module, so it is no such import. */
function isTypeOnly(node) {
  if (ts.isImportDeclaration(node)) {
    return node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  }
  return ts.isImportTypeNode(node) || node.isTypeOnly === true;
}
