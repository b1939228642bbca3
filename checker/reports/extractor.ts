import fs from "node:fs";
import path from "node:path";
import type { ExtractorConfig, IConfigFile } from "@microsoft/api-extractor";
import { isDeclarationFile } from "../../base/files/extensions.js";
import { readText } from "../../base/files/text.js";
import type { Environment } from "../3-surface/consumer-project.js";

/** Gives the declarations of the entry whose types are in the given file, as one sorted text. */
export type Extract = (types: string) => string;

/** Loads the package in `scratch/package` into API Extractor, once for all of its entries. */
export async function startExtractor(
  scratch: string,
  entries: readonly string[],
  environment: Environment,
): Promise<Extract> {
  const extractor = await import("@microsoft/api-extractor");
  const folder = path.join(scratch, "package");
  const output = path.join(scratch, "output");
  const silent = {
    default: { logLevel: extractor.ExtractorLogLevel.None, addToApiReportFile: false },
  };
  const compilerOptions = {
    module: "preserve",
    moduleResolution: "bundler",
    target: "esnext",
    strict: true,
    skipLibCheck: true,
    types: environment.node ? ["node"] : [],
  };
  const configOf = (types: string): ExtractorConfig => {
    const configObject: IConfigFile = {
      projectFolder: folder,
      mainEntryPointFilePath: path.join(folder, types),
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: "page",
        reportFolder: output,
        reportTempFolder: output,
        includeForgottenExports: true,
      },
      docModel: { enabled: false },
      tsdocMetadata: { enabled: false },
      messages: {
        compilerMessageReporting: silent,
        extractorMessageReporting: silent,
        tsdocMessageReporting: silent,
      },
    };
    const packageJsonFullPath = path.join(folder, "package.json");
    return extractor.ExtractorConfig.prepare({
      configObject,
      configObjectFullPath: undefined,
      packageJsonFullPath,
    });
  };
  const additionalEntryPoints = entries
    .filter(isDeclarationFile)
    .map((types) => path.join(folder, types));
  let compilerState: ReturnType<typeof extractor.CompilerState.create> | undefined;
  return (types) => {
    if (!isDeclarationFile(types)) {
      throw new Error("it reads declaration files, and this entry has sources");
    }
    const config = configOf(types);
    compilerState ??= extractor.CompilerState.create(config, { additionalEntryPoints });
    fs.rmSync(output, { recursive: true, force: true });
    fs.mkdirSync(output);
    extractor.Extractor.invoke(config, {
      compilerState,
      localBuild: true,
      messageCallback: (message) => (message.handled = true),
    });
    const page = readText(path.join(output, "page.api.md"));
    return page
      .slice(page.indexOf("```ts\n") + "```ts\n".length, page.lastIndexOf("```"))
      .replace(/\n\/\/ \(No @packageDocumentation.*\n/, "")
      .trim();
  };
}
