import path from "node:path";
import { realFolder, listFiles, isFile } from "../files/disk.js";
import { readText } from "../files/text.js";
import { remembered } from "../lists.js";
import { type Manifest, readManifest } from "./manifest.js";

/** One version of a package on disk. Plain data, so that it can cross to a worker. */
export interface Package {
  /** How the user named it. */
  readonly label: string;
  /** Its real folder, with forward slashes. */
  readonly root: string;
  readonly manifest: Manifest;
  /** The files that it publishes, relative to `root`. */
  readonly files: ReadonlySet<string>;
  /** Its dependencies are whatever the user's checkout has installed. */
  readonly local: boolean;
  /** It is a release that was taken from the registry. */
  readonly isFetched?: boolean;
  /** For a package with sources: whether its output was emitted afresh, or found in its folder. */
  readonly output?: "emitted" | "found";
  /** The `package.json` that its authors edit, where packing makes another of it. */
  readonly authoredManifest?: string;
  /** The peers whose ranges follow the versions of its siblings. */
  readonly siblingPeers?: readonly string[];
  /** Those of `files` that only `.gitignore` would keep from being published. */
  readonly ignoredOutput?: readonly string[];
  /** The frozen report that it was restored from. Its JavaScript is only stand-ins. */
  readonly report?: string;
  /** Those of `files` that another tool than the compiler makes, and that are only stand-ins. */
  readonly unbuilt?: readonly string[];
  /** For a frozen report: the declarations that were published, and that it does not hold. */
  readonly unrecorded?: ReadonlySet<string>;
  /** What of it is not known to be as it will be published, each as a phrase. */
  readonly unchecked?: readonly string[];
}

/** As much of a package as it takes to find a file in it. */
export interface FileTree extends Pick<Package, "root" | "unbuilt"> {
  readonly files: Pick<ReadonlySet<string>, "has">;
}

/** Opens a package that was published as it stands, so that all of its files count. */
export function openPublished(folder: string, label: string): Package {
  const manifest = readManifest(folder, label);
  const root = realFolder(folder);
  return { label, root, manifest, files: new Set(listFiles(root)), local: false };
}

/** The commands that npm makes for the package, each with its file. */
export function commandsOf({ manifest, files }: Package): Readonly<Record<string, string>> {
  const { bin, binFolder } = manifest;
  if (binFolder === undefined || Object.keys(bin).length > 0) return bin;
  const prefix = path.posix.join("/", binFolder, "/").slice(1);
  const commands = [...files].filter(
    (file) => file.startsWith(prefix) && !/(?:^|\/)\./.test(file.slice(prefix.length)),
  );
  return Object.fromEntries(commands.map((file) => [path.posix.basename(file), file]));
}

const texts = new WeakMap<FileTree, (file: string) => string>();

/** The text of a file of the package or a dependency. Several stages ask for the same ones. */
export function textIn(subject: FileTree, file: string): string {
  const read = texts.get(subject) ?? remembered(readText);
  texts.set(subject, read);
  return read(path.isAbsolute(file) ? file : `${subject.root}/${file}`);
}

/** The folder of the installed package `name`, as code in `from` would find it. */
export function findInstalled(name: string, from: string): string | undefined {
  const folder = path.join(from, "node_modules", name);
  if (isFile(path.join(folder, "package.json"))) return realFolder(folder);
  const parent = path.dirname(from);
  return parent === from ? undefined : findInstalled(name, parent);
}
