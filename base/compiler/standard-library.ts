import { getLibFiles } from "@ts-morph/common";
import { parse, ts } from "./typescript.js";

/** The standard library comes as text inside the compiler's bundle, and appears in this folder. */
export const STANDARD_FOLDER = "/evenkeel-standard-library";

let standardTexts: ReadonlyMap<string, string> | undefined;

/** The text of a file of the standard library; nothing for any other file. */
export function standardText(file: string): string | undefined {
  if (!file.startsWith(STANDARD_FOLDER)) return undefined;
  standardTexts ??= new Map(getLibFiles().map(({ fileName, text }) => [fileName, text]));
  return standardTexts.get(file.slice(STANDARD_FOLDER.length + 1));
}

const standardFiles = new Map<string, ts.SourceFile>();

/** Every program of a thread shares one parsed copy of the standard library. */
export function standardFile(file: string): ts.SourceFile | undefined {
  const text = standardText(file);
  if (text === undefined) return undefined;
  const parsed =
    standardFiles.get(file) ?? parse(file, text, { languageVersion: ts.ScriptTarget.ESNext });
  standardFiles.set(file, parsed);
  return parsed;
}

/** Parses the default library, and those that it refers to. */
export function loadStandardLibrary(): void {
  const names = new Set(["esnext.full"]);
  for (const name of names) {
    const file = standardFile(`${STANDARD_FOLDER}/lib.${name}.d.ts`);
    for (const { fileName } of file?.libReferenceDirectives ?? []) names.add(fileName);
  }
}

export function isStandard(node: ts.Node | undefined): boolean {
  return node?.getSourceFile().fileName.startsWith(STANDARD_FOLDER) ?? false;
}
