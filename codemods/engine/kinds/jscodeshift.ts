import { createRequire } from "node:module";
import picomatch from "picomatch";
import * as z from "zod";
import { reasonOf } from "../../../base/errors.js";
import { isJsxFile, isSourceFile, isTypeScriptFile } from "../../../base/files/extensions.js";
import { relativePath } from "../../../base/files/paths.js";
import { newlineOf } from "../edits/style.js";
import { parseReference } from "../library/reference.js";
import { parseSource, syntaxErrorIn } from "../project/program.js";
import { type RuleKind, type RuleOrigin, defineKind } from "../rules/rule.js";
import type { TextContext } from "../rules/text-context.js";
import { loadModule, mainFunction, stepFile } from "../scripts/load.js";
import { STEP_FIELDS, stepSummary } from "./script.js";

const FIELDS = {
  jscodeshift: z
    .string()
    .min(1)
    .describe("A transform, by its path or as a file of an installed package."),
  parser: z
    .enum(["babel", "babylon", "flow", "ts", "tsx"])
    .optional()
    .describe("By default it follows each file's extension."),
  files: z
    .string()
    .optional()
    .describe("The files to run it on, as a glob. All source files by default."),
  ...STEP_FIELDS,
};

export const jscodeshiftKind: RuleKind = defineKind("jscodeshift", FIELDS, (fields, origin) => ({
  subjects: (fields.covers ?? []).map((symbol) => parseReference(symbol, origin.packageName)),
  words: [],
  runsCode: true,
  summary: stepSummary(fields, fields.jscodeshift, origin),
  process: (textContext) => runTransform(fields, origin, textContext),
}));

async function runTransform(
  fields: z.infer<z.ZodObject<typeof FIELDS>>,
  origin: RuleOrigin,
  textContext: TextContext,
): Promise<void> {
  const { tree } = textContext;
  const { transform, apiFor } = load(fields.jscodeshift, origin, tree.root);
  const matches = picomatch(fields.files ?? "**", { dot: true });
  for (const file of textContext.filesFor(origin.id)) {
    const source =
      isSourceFile(file) && matches(relativePath(tree.root, file)) ? tree.read(file) : undefined;
    if (source === undefined) continue;
    try {
      const parser = fields.parser ?? parserFor(file);
      const output = await transform({ path: file, source }, apiFor(parser), { ...fields.options });
      if (typeof output !== "string" || output === "" || output === source) continue;
      const error = syntaxErrorIn(parseSource(file, output));
      if (error !== undefined && !syntaxErrorIn(parseSource(file, source))) {
        throw new Error(`its output has a syntax error on ${error}`);
      }
      // recast ends every line as the machine does.
      tree.write(file, output.replaceAll(/\r?\n/g, newlineOf(source)), [origin.id]);
    } catch (error) {
      tree.skipped.set(
        file,
        `The transform of rule "${origin.id}" failed on it: ${reasonOf(error).split("\n")[0]}`,
      );
    }
  }
}

function parserFor(file: string): string {
  if (!isTypeScriptFile(file)) return "babel";
  return isJsxFile(file) ? "tsx" : "ts";
}

interface Loaded {
  readonly transform: (...args: unknown[]) => unknown;
  readonly apiFor: (parser: string) => object;
}

/** Compiles the transform with the presets, and hands it the API, that jscodeshift's own runner does. */
function load(name: string, origin: RuleOrigin, root: string): Loaded {
  const own = createRequire(createRequire(import.meta.url).resolve("jscodeshift"));
  const jscodeshift: { withParser(parser: unknown): object } = own("jscodeshift");
  const babel: { transformSync(text: string, options: object): { code: string } } =
    own("@babel/core");
  const transpile = (text: string, filename: string): string =>
    babel.transformSync(text, {
      filename,
      configFile: false,
      babelrc: false,
      presets: [
        own.resolve(isTypeScriptFile(filename) ? "@babel/preset-typescript" : "@babel/preset-flow"),
      ],
      plugins: [own.resolve("@babel/plugin-transform-modules-commonjs")],
    }).code;
  const file = installedFile(name, [origin.folder, root]) ?? stepFile(name, "jscodeshift", origin);
  try {
    const exported = loadModule(file, { transpile, provided: { jscodeshift } });
    const transform = mainFunction(exported);
    if (!transform) throw new Error("it exports no function");
    const apiFor = (parser: string): object => {
      const j = jscodeshift.withParser(Reflect.get(Object(exported), "parser") ?? parser);
      return { j, jscodeshift: j, stats: () => undefined, report: () => undefined };
    };
    return { transform, apiFor };
  } catch (error) {
    return origin.fail(
      "jscodeshift",
      `${name} cannot be loaded: ${reasonOf(error).split("\n")[0]}`,
      error,
    );
  }
}

function installedFile(name: string, folders: readonly string[]): string | undefined {
  try {
    return name.startsWith(".")
      ? undefined
      : createRequire(import.meta.url).resolve(name, { paths: [...folders] });
  } catch {
    return undefined;
  }
}
