import fs from "node:fs";
import path from "node:path";
import { copyInside, isFile, writeInside } from "../files/disk.js";
import type { Manifest } from "../packages/manifest.js";
import type { WorkspaceMember } from "../packages/workspace.js";
import { plainlyPublished } from "./plain-layout.js";

/** The files that `npm pack` would take from a folder. */
export async function publishedFiles(folder: string, manifest: Manifest): Promise<string[]> {
  const plain = plainlyPublished(folder, manifest);
  if (plain) return plain.toSorted();
  const { packedByNpm } = await import("./npm-packing.js");
  return (await packedByNpm(folder, manifest)).toSorted();
}

/** Whether only `.gitignore` decides what is published, which then leaves the build output out. */
export function leavesItToGit({ folder, manifest }: WorkspaceMember): boolean {
  return manifest.files === undefined && !isFile(path.join(folder, ".npmignore"));
}

/** Which of the `outputs` the package would publish, were they there. `scratch` is an empty folder. */
export async function publishedOutputs(
  member: WorkspaceMember,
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
