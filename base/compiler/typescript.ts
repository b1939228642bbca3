import { ts } from "@ts-morph/common";

export { ts };

export function parse(
  name: string,
  text: string,
  options: ts.CreateSourceFileOptions,
): ts.SourceFile {
  // Tags are read from the comment's text, which is far cheaper than parsing every doc comment.
  const jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  return ts.createSourceFile(name, text, { ...options, jsDocParsingMode });
}
