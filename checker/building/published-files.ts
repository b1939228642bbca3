import fs from "node:fs";
import path from "node:path";
import { copyInside, writeInside } from "../sources/disk.js";
import type { Manifest } from "../sources/manifest.js";
import { isFile } from "../sources/package.js";
import type { Member } from "../workspace/workspace.js";

/** The files that `npm pack` would take from a folder. */
export async function publishedFiles(
  folder: string,
  { files, main, bin }: Manifest,
): Promise<string[]> {
  const { default: packlist } = await import("npm-packlist");
  const manifest = { files, main: main && path.posix.normalize(main), bin };
  const packed = await packlist({ path: folder, package: manifest, isProjectRoot: true });
  return packed.map((file) => file.replace(/^\.\//, "")).toSorted();
}

/** Whether only `.gitignore` decides what is published, which then leaves the build output out. */
export function leavesItToGit({ folder, manifest }: Member): boolean {
  return manifest.files === undefined && !isFile(path.join(folder, ".npmignore"));
}

/** Which of the `outputs` the package would publish, were they there. `scratch` is an empty folder. */
export async function publishedOutputs(
  member: Member,
  outputs: readonly string[],
  scratch: string,
): Promise<string[]> {
  if (leavesItToGit(member)) return [...outputs];
  for (const name of ["package.json", ".npmignore", ".gitignore"]) {
    if (fs.existsSync(path.join(member.folder, name))) copyInside(member.folder, scratch, name);
  }
  for (const output of outputs) writeInside(scratch, output, "");
  const packed = new Set(await publishedFiles(scratch, member.manifest));
  return outputs.filter((output) => packed.has(output));
}
