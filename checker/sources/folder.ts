import fs from "node:fs";
import path from "node:path";
import { CheckError } from "../errors.js";
import { type Manifest, readManifest } from "./manifest.js";
import {
  type Package,
  isDeclarationFile,
  isTypeScriptFile,
  listFiles,
  openPublished,
  realFolder,
} from "./package.js";

/** Opens a folder. Outside `node_modules`, only the files that `npm pack` would take count. */
export async function openFolder(folder: string, label: string): Promise<Package> {
  const root = realFolder(folder);
  if (root.includes("/node_modules/")) return openPublished(folder, label);
  const manifest = readManifest(folder, label);
  const files = new Set(await packedFiles(root, manifest));
  const sources = listFiles(root).filter(isSource);
  const opened = { label, root, manifest, files, working: sources.length > 0 };
  if (opened.working) refuseStaleBuild(opened, sources);
  return opened;
}

async function packedFiles(root: string, { files, main, bin }: Manifest): Promise<string[]> {
  const { default: packlist } = await import("npm-packlist");
  const manifest = { files, main: main && path.posix.normalize(main), bin };
  const packed = await packlist({ path: root, package: manifest, isProjectRoot: true });
  return packed.map((file) => file.replace(/^\.\//, "")).toSorted();
}

/** Tests, examples and tool settings are not compiled into what a package publishes. */
const NOT_SOURCE =
  /(?:^|\/)(?:\.|node_modules\/|__\w+__\/)|^(?:tests?|test-d|e2e|spec|fixtures|examples?|docs?|bench\w*|scripts)\/|[.-](?:test|test-d|tests|spec|bench|stories|config)\.\w+$|^test\.\w+$/;

function isSource(file: string): boolean {
  return isTypeScriptFile(file) && !isDeclarationFile(file) && !NOT_SOURCE.test(file);
}

/** A checkout writes its files within moments of each other, in no useful order. */
const CHECKOUT_MILLISECONDS = 100;

function refuseStaleBuild({ root, label, files }: Package, sources: readonly string[]): void {
  const modified = (file: string): number => fs.statSync(path.join(root, file)).mtimeMs;
  const outputs = [...files].filter(isDeclarationFile);
  if (outputs.length === 0) return;
  // An incremental build rewrites only the files that changed, so the newest one dates the build.
  const built = [...files]
    .filter((file) => isDeclarationFile(file) && !isBesideSources(file, sources))
    .reduce((newest, file) => Math.max(newest, modified(file)), 0);
  const stale = built > 0 && sources.find((file) => modified(file) > built + CHECKOUT_MILLISECONDS);
  if (!stale) return;
  throw new CheckError(
    `The build of ${label} is out of date: ${stale} is newer than its declarations. ` +
      "Build the package, then check again.",
  );
}

/** Declarations that people write sit among the sources, with no source of the same name. */
function isBesideSources(declaration: string, sources: readonly string[]): boolean {
  const folder = path.posix.dirname(declaration);
  const siblings = sources.filter((source) => path.posix.dirname(source) === folder);
  const stem = declaration.replace(/\.d\.\w+$/, ".");
  return siblings.length > 0 && !siblings.some((source) => source.startsWith(stem));
}
