import path from "node:path";
import { copyInside, linkTo, writeInside } from "../../../base/files/disk.js";
import {
  isDeclarationMap,
  isJavaScriptFile,
  isJsonFile,
  isSourceFile,
  isTypeScriptFile,
} from "../../../base/files/extensions.js";
import { importedPackages, typedFiles } from "../../../base/packages/imports.js";
import { isDevelopmentOnly } from "../../../base/packages/manifest.js";
import { typesPackageOf } from "../../../base/packages/names.js";
import { type Package, findInstalled } from "../../../base/packages/package.js";
import type { WorkspaceMember } from "../../../base/packages/workspace.js";
import type { Packing } from "../../../base/packing/packing.js";
import { leavesItToGit, publishedOutputs } from "../../../base/packing/published-files.js";
import type { Session } from "../../session.js";
import { standIn } from "../frozen/restore.js";
import type { Emitted } from "./emit.js";

export interface InstallJob {
  /** Under the name that its siblings know it by, which may not be the one that it publishes. */
  readonly member: WorkspaceMember;
  readonly packing: Packing;
  /** The package as its folder holds it. */
  readonly found: Package;
  readonly emitted: Emitted | undefined;
  readonly siblings: readonly string[];
  readonly project: string;
}

/** A module whose exports no lexer can list, for JavaScript that is known only by its name. */
const UNKNOWN_SCRIPT = standIn({ module: false, names: [], open: true });

/** Lays a member out as it would be installed: its published files, beside its siblings. */
export async function installMember(job: InstallJob, session: Session): Promise<Package> {
  const { member, packing, found, emitted, project } = job;
  const root = `${project}/node_modules/${member.manifest.name}`;
  const kept = [...found.files].filter((file) => !emitted || !isReplaced(file, emitted));
  const { rewritten } = packing;
  const isCopied = (file: string): boolean =>
    file === "package.json" ? rewritten === undefined : isRead(file);
  for (const file of kept.filter(isCopied)) copyInside(found.root, root, file);
  if (rewritten !== undefined) writeInside(root, "package.json", rewritten);
  const made = new Map([
    ...(emitted?.foreign.map((file) => [file, UNKNOWN_SCRIPT] as const) ?? []),
    ...(emitted?.files ?? []),
  ]);
  for (const [file, text] of [...made, ...(emitted?.maps ?? [])]) writeInside(root, file, text);
  const outputs = [...made.keys()];
  const packed = new Set(
    made.size > 0 ? await publishedOutputs(packing, outputs, session.temporaryFolder()) : [],
  );
  const ignoredOutput = [
    ...(found.ignoredOutput ?? []).filter((file) => !emitted || !isReplaced(file, emitted)),
    ...(leavesItToGit(packing) ? outputs.filter((file) => !packed.has(file)) : []),
  ];
  const files = new Set([...kept, ...packed, ...ignoredOutput].toSorted());
  const installed = { ...found, root, files, ignoredOutput, unbuilt: emitted?.foreign };
  linkDependencies(installed, job);
  return installed;
}

function isRead(file: string): boolean {
  return (
    isTypeScriptFile(file) ||
    isJavaScriptFile(file) ||
    isJsonFile(file) ||
    isDeclarationMap(file) ||
    // A command needs no extension.
    path.extname(file) === ""
  );
}

/** What an earlier build left behind has no place beside fresh output, unless it is an asset. */
function isReplaced(file: string, { files, folders, foreign }: Emitted): boolean {
  if (files.has(file) || foreign.includes(file)) return true;
  const isCode = isSourceFile(file.replace(/\.map$/, "")) || file.endsWith(".tsbuildinfo");
  return isCode && folders.some((folder) => file.startsWith(folder));
}

/** Links what a consumer would have installed along with the package. */
function linkDependencies(
  { root, files, manifest }: Package,
  { member, siblings }: InstallJob,
): void {
  const imported = [
    ...importedPackages(root, typedFiles([...files])),
    ...Object.keys(manifest.peers),
  ];
  const names = new Set([
    "@types/node",
    ...imported.flatMap((name) => [name, typesPackageOf(name)]),
  ]);
  for (const name of names) {
    const isOwn = name === manifest.name || siblings.includes(name);
    const isAbsent = isOwn || (name !== "@types/node" && isDevelopmentOnly(manifest, name));
    const folder = isAbsent ? undefined : findInstalled(name, member.folder);
    if (folder) linkTo(folder, path.join(root, "node_modules", name));
  }
}
