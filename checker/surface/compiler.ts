import { getLibFiles, ts } from "@ts-morph/common";

export { ts };

/** How a consumer compiles. */
export const COMPILER_OPTIONS: ts.CompilerOptions = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  moduleResolution: ts.ModuleResolutionKind.NodeNext,
  target: ts.ScriptTarget.ESNext,
  jsx: ts.JsxEmit.Preserve,
  types: [],
  noEmit: true,
  skipLibCheck: true,
  libReplacement: false,
};

/** The standard library comes as text inside the compiler's bundle, and appears in this folder. */
export const STANDARD_FOLDER = "/evenkeel-standard-library";

export const STANDARD_FILES: ReadonlyMap<string, string> = new Map(
  getLibFiles().map(({ fileName, text }) => [`${STANDARD_FOLDER}/${fileName}`, text]),
);

export function isStandard(node: ts.Node | undefined): boolean {
  return node?.getSourceFile().fileName.startsWith(STANDARD_FOLDER) ?? false;
}

export function parse(
  name: string,
  text: string,
  options: ts.CreateSourceFileOptions,
): ts.SourceFile {
  // Tags are read from the comment's text, which is far cheaper than parsing every doc comment.
  const jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  return ts.createSourceFile(name, text, { ...options, jsDocParsingMode });
}
