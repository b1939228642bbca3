import fc from "fast-check";
import { expect, test } from "vitest";
import { ts } from "../../base/compiler/typescript.js";
import * as names from "../../base/files/extensions.js";

const stems = fc.stringMatching(/^[a-c][a-c.-]{0,5}[a-c]$/);
const extensions = fc.constantFrom(..."ts mts cts tsx js mjs cjs jsx".split(" "));
const seed = Number(process.env.SEED ?? 1);

test("a source leads to the names that the compiler gives its outputs", () => {
  const options = {
    declaration: true,
    allowJs: true,
    outDir: "/out",
    rootDir: "/src",
    configFilePath: "/tsconfig.json",
    jsx: ts.JsxEmit.ReactJSX,
  };
  const property = fc.property(stems, extensions, (stem, extension) => {
    const source = `${stem}.${extension}`;
    const config = { options, fileNames: [`/src/${source}`], errors: [] };
    const [script, declaration] = ts
      .getOutputFileNames(config, `/src/${source}`, false)
      .map((file) => file.slice("/out/".length));
    expect(names.compiledNameOf(source)).toBe(script);
    expect(names.declarationNameOf(source)).toBe(declaration);
    expect(names.describedNameOf(declaration)).toBe(script);
    expect(names.typedNamesOf(script)).toContain(declaration);
    expect([source, script, declaration].map(names.stemOf)).toEqual([stem, stem, stem]);
    expect([source, script, declaration].map(names.isDeclarationFile)).toEqual([
      false,
      false,
      true,
    ]);
    expect(names.formatByExtension(script)).toBe(names.formatByExtension(source));
  });
  fc.assert(property, { seed });
});
