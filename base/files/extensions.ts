// Which extensions are which kind of file, and how the name of one kind leads to that of another.

/** Also that of a file of another kind, such as `styles.d.css.ts`. */
export function isDeclarationFile(file: string): boolean {
  return /\.d\.(?:[cm]?ts|[^./]+\.ts)$/.test(file);
}

export function isDeclarationMap(file: string): boolean {
  return /\.d\.[cm]?ts\.map$/.test(file);
}

/** Declarations count. */
export function isTypeScriptFile(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(file);
}

/** JavaScript as Node loads it, and so without JSX. */
export function isJavaScriptFile(file: string): boolean {
  return /\.[cm]?js$/.test(file);
}

/** JavaScript as people write it. */
export function isJavaScriptSource(file: string): boolean {
  return isJavaScriptFile(file) || file.endsWith(".jsx");
}

export function isJsxFile(file: string): boolean {
  return /\.[jt]sx$/.test(file);
}

/** Any code that the compiler reads. */
export function isSourceFile(file: string): boolean {
  return isTypeScriptFile(file) || isJavaScriptSource(file);
}

/** JavaScript or TypeScript without JSX, which is what packages offer to import. */
export function isPlainScript(file: string): boolean {
  return isSourceFile(file) && !isJsxFile(file);
}

/** It holds code that can import a package, in a syntax that the compiler does not read. */
export function isOtherLanguageFile(file: string): boolean {
  return /\.(?:vue|svelte|astro|mdx|marko|gjs|gts|civet|coffee)$/.test(file);
}

export function isJsonFile(file: string): boolean {
  return file.endsWith(".json");
}

/** JSON or a stylesheet, which a package may offer beside its code. */
export function isImportableAsset(file: string): boolean {
  return isJsonFile(file) || file.endsWith(".css");
}

export type ConfigFormat = "json" | "yaml" | "hocon";

export function configFormatOf(file: string): ConfigFormat | undefined {
  if (/\.(?:conf|hocon)$/.test(file)) return "hocon";
  if (/\.ya?ml$/.test(file)) return "yaml";
  return /\.json[c5]?$/.test(file) ? "json" : undefined;
}

/** The module format that the extension demands. Without one, the nearest manifest decides. */
export function formatByExtension(file: string): "module" | "commonjs" | undefined {
  if (/\.m[jt]s$/.test(file)) return "module";
  return /\.c[jt]s$/.test(file) ? "commonjs" : undefined;
}

/** The name without the extension of its code, be that a source, an output or a declaration. */
export function stemOf(file: string): string {
  return file.replace(/(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/, "");
}

/** `a` for `a.ts`, and `a.d` for `a.d.ts`. */
export function withoutExtension(source: string): string {
  return source.replace(SOURCE_EXTENSION, "");
}

/** `a.d.mts` for `a.mjs` or `a.mts`. */
export function declarationNameOf(source: string): string {
  return source.replace(SOURCE_EXTENSION, ".d.$1ts");
}

/** `a.mjs` for `a.mts`. */
export function compiledNameOf(source: string): string {
  return source.replace(SOURCE_EXTENSION, ".$1js");
}

/** `a.mjs` for `a.d.mts`. Any other name stays. */
export function describedNameOf(declaration: string): string {
  return declaration.replace(/\.d\.([cm]?)ts$/, ".$1js");
}

/** `a.ts` for `a.mts`: the same language, in no fixed module format. */
export function withoutFormat(file: string): string {
  return file.replace(/\.[cm]([jt]s)$/, ".$1");
}

/** What `require` needs of a path: `a` for `a.js` and `a/index.js`. It does not guess `.cjs`. */
export function shortestSpecifier(specifier: string): string {
  return specifier.replace(/(?:\/index)?\.js$/, "");
}

/** `a` for `a.js` and `a/index.js`, in any module format. */
export function moduleNameOf(specifier: string): string {
  return specifier.replace(/(?:\/index)?\.[cm]?js$/, "");
}

/** What `require` adds to a path, in the order that it tries them. */
export const REQUIRE_ENDINGS: readonly string[] = [
  "",
  ".js",
  ".json",
  ".node",
  "/index.js",
  "/index.json",
];

/** What a manifest's `main` or `types` may leave off. */
export const MAIN_ENDINGS: readonly string[] = [
  "",
  ".js",
  ".json",
  ".d.ts",
  ".ts",
  "/index.js",
  "/index.d.ts",
];

/** What the name of a migration's script may leave off, in the order that they are tried. */
export const SCRIPT_ENDINGS: readonly string[] = [
  ".ts",
  ".js",
  ".mts",
  ".mjs",
  ".cts",
  ".cjs",
  ".tsx",
  "/index.ts",
  "/index.js",
];

/** The files that the compiler looks for when an import names this one, in its order. */
export function typedNamesOf(file: string): string[] {
  const [extension = "", replacements = []] =
    TYPED_EXTENSIONS.find(([each]) => each.test(file)) ?? [];
  return replacements.map((replacement) => file.replace(extension, replacement));
}

const SOURCE_EXTENSION = /\.([cm]?)[jt]sx?$/;

const TYPED_EXTENSIONS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/(?:\.d)?\.m[jt]s$/, [".mts", ".d.mts"]],
  [/(?:\.d)?\.c[jt]s$/, [".cts", ".d.cts"]],
  [/(?:\.d)?\.[jt]sx?$/, [".ts", ".tsx", ".d.ts"]],
  [/\.json$/, [".d.json.ts", ".json"]],
  [/\.[^./]+$/, [".d$&.ts"]],
];
