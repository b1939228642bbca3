import { ts } from "../../../base/compiler/typescript.js";
import { groupBy, remembered } from "../../../base/lists.js";
import { isNamedDeclaration } from "../../3-surface/ambient.js";
import { compilerOptionsOf } from "../../3-surface/compiler-options.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import type { EntryRequest } from "../../entries/requests.js";
import type { Pair } from "../../pair.js";
import { type RawFinding, rawFinding } from "../../raw-finding.js";
import { displayPath, locate } from "../locate.js";
import { portable } from "../witness-programs.js";
import { affectedFiles, filesByPath } from "./affected-files.js";
import type { Compared, ConsumerCheck } from "./check.js";
import { type FileError, comesFromEnvironment } from "./environment-errors.js";
import { placeOf, requestLoading } from "./reach.js";

/** Bounds on the work, which are the same on every machine. */
const MAX_CHARACTERS = 6_000_000;
const MAX_INSTANTIATIONS = 1_000_000;
const MAX_ISOLATED = 6;

/** An error counts only if a consumer with another standard library has it too. */
const OTHER_LIBRARY = ["es2022", "webworker"];

export const checkDeclarationErrors: ConsumerCheck = (compared) => {
  const { versions } = compared.context;
  const { errors, isPartial } = errorsWithinBounds(versions.new, affectedFiles(versions));
  const own = errors.filter((error) => !comesFromEnvironment(versions.new, error));
  const loading = remembered((file) => requestLoading(compared, file));
  const fresh = withoutKnown(own, versions).flatMap((error) => {
    const request = loading(error.file.fileName);
    return request ? { error, request } : [];
  });
  const entries = groupBy(fresh, ({ request }) => `${request.mode} ${request.specifier}`);
  const confirmed = entries.slice(0, MAX_ISOLATED).flatMap((group) => {
    const program = isolated(versions.new, group[0]?.request);
    return group.filter(({ error }) =>
      errorsOf(program, error.file).some(
        ({ code, node }) => code === error.code && node === error.node,
      ),
    );
  });
  const findings = groupBy(confirmed, ({ error }) => causeOf(error)).flatMap(([first, ...others]) =>
    first ? describe(compared, first.error, first.request, others.length) : [],
  );
  return { findings, isPartial: isPartial || entries.length > MAX_ISOLATED };
};

function errorsWithinBounds(
  { program }: LoadedVersion,
  files: readonly ts.SourceFile[],
): { errors: FileError[]; isPartial: boolean } {
  const limit = program.getInstantiationCount() + MAX_INSTANTIATIONS;
  const errors: FileError[] = [];
  let characters = 0;
  for (const file of files) {
    if (characters > MAX_CHARACTERS || program.getInstantiationCount() > limit) {
      return { errors, isPartial: true };
    }
    characters += file.text.length;
    errors.push(...errorsOf(program, file));
  }
  return { errors, isPartial: false };
}

function errorsOf(program: ts.Program, file: ts.SourceFile): FileError[] {
  const isLoaded = program.getSourceFile(file.fileName) === file;
  const found =
    isLoaded && program.getSyntacticDiagnostics(file).length === 0
      ? program.getSemanticDiagnostics(file)
      : [];
  return found.map(({ code, messageText, start = 0 }) => {
    const text = typeof messageText === "string" ? messageText : messageText.messageText;
    return { code, text: portable(text), file, node: nodeAt(file, start) };
  });
}

function nodeAt(parent: ts.Node, position: number): ts.Node {
  const child = ts.forEachChild(parent, (each) => (each.end > position ? each : undefined));
  return child && child.getStart() <= position ? nodeAt(child, position) : parent;
}

/** The baseline is looked at in the files of the same names, and in those that have gone. */
function withoutKnown(errors: readonly FileError[], versions: Pair<LoadedVersion>): FileError[] {
  if (errors.length === 0) return [];
  const [before, after] = [filesByPath(versions.old), filesByPath(versions.new)];
  const erring = new Set(errors.map(({ file }) => displayPath(versions.new, file.fileName)));
  const words = new Set(errors.map(({ node }) => ownerOf(node) || node.getText()));
  // A declaration may have moved from one file to another, and taken its error along.
  const mayHold = (name: string, { text }: ts.SourceFile): boolean =>
    erring.has(name) ||
    (after.get(name)?.text !== text && [...words].some((word) => text.includes(word)));
  const files = [...before].filter(
    ([name, file]) => versions.old.owns(file) && mayHold(name, file),
  );
  const known = new Set(
    files.flatMap(([, file]) => errorsOf(versions.old.program, file)).flatMap(keysOf),
  );
  return errors.filter((error) => !keysOf(error).some((key) => known.has(key)));
}

/** An error is the same if it reads the same, or if only the types that it prints differ. */
function keysOf({ code, text, node }: FileError): string[] {
  return [`${code} ${withoutPaths(text)}`, `${code} in ${ownerOf(node)} at ${node.getText()}`];
}

/** Bundlers put a hash in the name of a file, and a number after a name that two files declare. */
function withoutPaths(text: string): string {
  return text.replaceAll(/"[^"]*"|\$\d+/g, "");
}

function ownerOf(node: ts.Node): string {
  return ts.findAncestor(node, isNamedDeclaration)?.name?.getText() ?? "";
}

/** What a consumer of the one entry loads. Two entries may clash that nobody loads together. */
function isolated({ project }: LoadedVersion, request: EntryRequest | undefined): ts.Program {
  const { lib } = compilerOptionsOf({ lib: OTHER_LIBRARY });
  return project.createProgram([(request && project.typesOf(request)) ?? ""], undefined, { lib });
}

/** All errors that concern one name are one cause. */
function causeOf({ node, text }: FileError): string {
  return ts.isIdentifier(node) ? node.text : withoutPaths(text);
}

function describe(
  compared: Compared,
  error: FileError,
  request: EntryRequest,
  more: number,
): RawFinding {
  const places = more > 0 ? ` in ${more + 1} places` : "";
  const message = `The declarations now have an error${places}: TS${error.code}: ${error.text.replace(/\.$/, "")}`;
  return rawFinding(
    "declaration-error",
    message,
    locate(compared.context.versions.new, error.node),
    {
      ...placeOf(compared, request),
      outcome: `${error.code} ${causeOf(error)}`,
    },
  );
}
