import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../errors.js";

/** The path of `name` inside `folder`. A name from a package or a repository may not lead out. */
export function inside(folder: string, name: string): string {
  if (leadsOut(name)) {
    throw new EvenkeelError(`The path ${JSON.stringify(name)} leads out of its folder.`);
  }
  return path.join(folder, name);
}

export function leadsOut(name: string): boolean {
  return path.win32.isAbsolute(name) || name.split(/[/\\]/).includes("..");
}

export function writeInside(
  folder: string,
  name: string,
  content: string | Buffer,
  mode?: number,
): void {
  const file = inside(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content, { mode });
}

export function copyInside(from: string, to: string, name: string): void {
  const file = inside(to, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.copyFileSync(path.join(from, name), file, fs.constants.COPYFILE_FICLONE);
}

/** Makes `link` lead to `target`, in place of any link that is there. */
export function linkTo(target: string, link: string): void {
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.rmSync(link, { force: true, recursive: true });
  fs.symlinkSync(target, link, fs.statSync(target).isDirectory() ? "junction" : "file");
}

/** The folder and its parents, up to the top of its repository. */
export function upwards(folder: string): string[] {
  const parent = path.dirname(folder);
  const atTop = parent === folder || fs.existsSync(path.join(folder, ".git"));
  return atTop ? [folder] : [folder, ...upwards(parent)];
}

/** The top of the repository that the folder lies in. */
export function repositoryOf(folder: string): string | undefined {
  return upwards(folder).find((each) => fs.existsSync(path.join(each, ".git")));
}

/** The way from one folder to a path, with forward slashes. Empty if they are the same. */
export function relativePath(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/");
}

/** The sorted contents of a folder; none if there is no such folder. */
export function namesIn(folder: string): string[] {
  const isFolder = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? fs.readdirSync(folder).toSorted() : [];
}
