import path from "node:path";
import type { ModuleResolutionEntry, RequestFileSystem } from "typescript/proto";
import { realFolder } from "../files/disk.js";
import { recordOf } from "../files/json.js";
import { NativeServer } from "./native-server.js";
import type { ts } from "./typescript.js";

/** A program with all that it reads, so that the compiler has nothing to look for on disk. */
export interface ClosedProgram {
  readonly options: ts.CompilerOptions;
  /** Its source files but for the standard library, in their order. */
  readonly sources: ReadonlyMap<string, string>;
  /** The `package.json` files above the sources. */
  readonly manifests: ReadonlyMap<string, string>;
  /** Folders that are links, each with its target. */
  readonly links: ReadonlyMap<string, string>;
  readonly resolutions: readonly ModuleResolutionEntry[];
  /** The sources whose errors are wanted. */
  readonly checked: readonly string[];
}

/** Fails only without the standard library. Asking for global errors would check every file. */
const SENTINEL = { file: "/evenkeel-standard-library.ts", text: "export const now = new Date();" };

/**
 * The first error that TypeScript 7 finds in each checked file, as its code and text. One process
 * compiles all the programs. Rejects with the reason if it cannot, or not within `seconds`.
 */
export async function nativeErrors(
  executable: string,
  programs: readonly ClosedProgram[],
  seconds: number,
): Promise<Map<string, string>[]> {
  const server = new NativeServer(executable, seconds);
  try {
    await server.request("initialize", null);
    const errors: Map<string, string>[] = [];
    const library = realFolder(path.dirname(executable));
    for (const program of programs) errors.push(await errorsOf(server, program, library));
    return errors;
  } finally {
    server.close();
  }
}

async function errorsOf(
  server: NativeServer,
  program: ClosedProgram,
  library: string,
): Promise<Map<string, string>> {
  const compilerOptions = program.options;
  const moduleResolver = await server.request("createModuleResolver", {
    compilerOptions,
    moduleResolutions: { fallback: "unresolved", entries: distinct(program.resolutions) },
  });
  const rootFiles = [...program.sources.keys(), SENTINEL.file];
  const { snapshot, projects } = recordOf(
    await server.request("createSnapshot", {
      fileSystem: fileSystemOf(program, library),
      createPrograms: [{ rootFiles, compilerOptions, options: { moduleResolver } }],
    }),
  );
  const project = recordOf([projects].flat()[0]).handle;
  const kinds = ["Syntactic", "Semantic", ...(compilerOptions.declaration ? ["Declaration"] : [])];
  const errors = new Map<string, string>();
  for (const kind of kinds) {
    const params = { snapshot, project, files: [...program.checked, SENTINEL.file] };
    const found = await server.request(`get${kind}Diagnostics`, params);
    for (const { fileName, code, text } of [found].flat().map(recordOf)) {
      if (typeof fileName !== "string" || errors.has(fileName)) continue;
      errors.set(fileName, `TS${String(code)}: ${String(text)}`);
    }
  }
  if (errors.has(SENTINEL.file)) throw new Error("it does not find its standard library");
  return errors;
}

function distinct(entries: readonly ModuleResolutionEntry[]): ModuleResolutionEntry[] {
  const keyOf = ({ result: _, ...question }: ModuleResolutionEntry): string =>
    JSON.stringify(question);
  return [...new Map(entries.map((entry) => [keyOf(entry), entry])).values()];
}

function fileSystemOf(program: ClosedProgram, library: string): RequestFileSystem {
  const links = [...program.links].map(([link, target]) => [link, { target }] as const);
  return {
    kind: "full",
    files: Object.fromEntries([
      ...program.manifests,
      ...program.sources,
      [SENTINEL.file, SENTINEL.text],
    ]),
    symlinks: { ...Object.fromEntries(links), [library]: { target: library, host: true } },
  };
}
