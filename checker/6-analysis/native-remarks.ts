import path from "node:path";
import { type ClosedProgram, nativeErrors } from "../../base/compiler/native-errors.js";
import { nativeCompiler } from "../../base/compiler/native.js";
import { isStandard } from "../../base/compiler/standard-library.js";
import { ts } from "../../base/compiler/typescript.js";
import { reasonOf } from "../../base/errors.js";
import type { ConsumerProject } from "../3-surface/consumer-project.js";
import { type Pair, mapPair } from "../pair.js";
import type { Candidate } from "../raw-finding.js";
import { type WitnessProgram, portable } from "./witness-programs.js";

/** Less than a comparison that was cut short has for confirming its findings. */
const SECONDS = 15;

/** What there is to say of the witnesses that TypeScript 7 does not judge as TypeScript 6 does. */
export async function nativeRemarks(
  proved: readonly Candidate[],
  programs: Pair<readonly WitnessProgram[]>,
): Promise<Map<Candidate, string | undefined>> {
  const isWanted = ({ files }: WitnessProgram): boolean => proved.some((each) => files.has(each));
  const wanted = [...programs.old, ...programs.new].filter(isWanted);
  try {
    const found = wanted.length > 0 ? await compile(wanted) : [];
    const errorOf = (candidate: Candidate, own: readonly WitnessProgram[]): string | undefined => {
      const program = own.find(({ files }) => files.has(candidate));
      return program && found[wanted.indexOf(program)]?.get(program.files.get(candidate) ?? "");
    };
    return new Map(
      proved.map((each) => [each, remarkOn(mapPair(programs, (own) => errorOf(each, own)))]),
    );
  } catch (error) {
    const remark = `TypeScript 7 could not confirm this, since ${reasonOf(error)}.`;
    return new Map(proved.map((each) => [each, remark]));
  }
}

function compile(programs: readonly WitnessProgram[]): Promise<Map<string, string>[]> {
  const executable = nativeCompiler();
  if (!executable) throw new Error("it is not installed for this platform");
  return nativeErrors(executable, programs.map(closed), SECONDS);
}

function remarkOn(errors: Pair<string | undefined>): string | undefined {
  if (errors.old) return `TypeScript 7 rejects this with the baseline: ${portable(errors.old)}`;
  return errors.new ? undefined : "TypeScript 7 compiles this with both versions.";
}

/** The very files and resolutions that TypeScript 6 had, so that only the compiler differs. */
function closed({ project, options, sources, files, imports }: WitnessProgram): ClosedProgram {
  const own = sources.filter((file) => !isStandard(file));
  // The files of a second copy of a package share their nodes with those of the first.
  const originals = new Map(
    own.map((file) => [file.fileName, file.endOfFileToken.getSourceFile().fileName]),
  );
  const resolutions = own.flatMap((file) =>
    (imports.get(file.fileName) ?? []).flatMap(({ literal, target }) => {
      const resolutionMode = ts.getModeForUsageLocation(file, literal, options);
      const containingDirectory = path.posix.dirname(file.fileName);
      const resolvedFileName = originals.get(target ?? "");
      const result = {
        resolvedFileName,
        originalPath: linkedPath(project, file, resolvedFileName),
      };
      return result.resolvedFileName
        ? { moduleName: literal.text, containingDirectory, resolutionMode, result }
        : [];
    }),
  );
  return {
    options,
    sources: new Map(own.map(({ fileName, text }) => [fileName, text])),
    manifests: manifestsAbove(own, project),
    links: new Map([[project.installation.mount, project.subject.root]]),
    resolutions,
    checked: [...files.values()],
  };
}

/** The path by which a consumer reaches a file of the package, which tells the compiler of the link. */
function linkedPath(
  project: ConsumerProject,
  importer: ts.SourceFile,
  target: string | undefined,
): string | undefined {
  const inside = target && project.relative(target);
  const isConsumer = importer.fileName.startsWith(`${project.folder}/`);
  return isConsumer && inside ? `${project.installation.mount}/${inside}` : undefined;
}

function manifestsAbove(
  files: readonly ts.SourceFile[],
  { installation }: ConsumerProject,
): Map<string, string> {
  const folders = new Set(files.map(({ fileName }) => path.posix.dirname(fileName)));
  const manifests = new Map<string, string>();
  for (const folder of folders) {
    folders.add(path.posix.dirname(folder));
    const file = path.posix.join(folder, "package.json");
    const text = installation.host.readFile(file);
    if (text !== undefined) manifests.set(file, text);
  }
  return manifests;
}
