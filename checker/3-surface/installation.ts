import fs from "node:fs";
import path from "node:path";
import type { ts } from "../../base/compiler/typescript.js";
import { isFile, realFolder } from "../../base/files/disk.js";
import { readText } from "../../base/files/text.js";
import { remembered } from "../../base/lists.js";
import type { Package } from "../../base/packages/package.js";

/** The disk as a consumer sees it: the package's published files, under `node_modules`. */
export class Installation {
  /** Where consumer files appear to be. Nothing is written there. */
  readonly folder: string;
  /** Where the package appears to be installed. */
  readonly mount: string;
  readonly host: ts.ModuleResolutionHost = {
    fileExists: remembered((file) => this.#exists(file)),
    directoryExists: remembered((folder) => this.#isFolder(folder)),
    readFile: (file) => (this.#exists(file) ? readText(this.#unmount(file)) : undefined),
    realpath: remembered((file) => this.#realPath(file)),
  };
  readonly #subject: Package;
  readonly #prefix: string;
  readonly #folders = new Set<string>();
  readonly #realFolder = remembered(realFolder);

  constructor(subject: Package) {
    this.#subject = subject;
    this.#prefix = `${subject.root}/`;
    const installedAt = subject.root.lastIndexOf("/node_modules/");
    // To a file inside the package's folder, the compiler would let closed files be named by a path.
    this.folder =
      installedAt < 0
        ? `${subject.root}.consumer`
        : `${subject.root.slice(0, installedAt)}/.consumer`;
    this.mount = `${this.folder}/node_modules/${subject.manifest.name}`;
    for (const file of subject.files) {
      for (let end = file.indexOf("/"); end >= 0; end = file.indexOf("/", end + 1)) {
        this.#folders.add(file.slice(0, end));
      }
    }
  }

  /** The path of a file inside the package; nothing for any other file. */
  readonly relative: (file: string) => string | undefined = remembered((file) => {
    if (!file.startsWith(this.#prefix)) return undefined;
    const inside = file.slice(this.#prefix.length);
    return /^node_modules(?:\/|$)/.test(inside) ? undefined : inside;
  });

  #unmount(file: string): string {
    const mounted = file === this.mount || file.startsWith(`${this.mount}/`);
    return mounted ? this.#subject.root + file.slice(this.mount.length) : file;
  }

  #exists(file: string): boolean {
    const real = this.#unmount(file);
    const inside = this.relative(real);
    return inside === undefined ? isFile(real) : this.#subject.files.has(inside);
  }

  #isFolder(name: string): boolean {
    const folder = this.#unmount(name.replace(/(?<=.)\/$/, ""));
    const inside = this.relative(folder);
    if (inside !== undefined) return this.#folders.has(inside);
    return this.mount.startsWith(`${folder}/`) || fs.existsSync(folder);
  }

  #realPath(file: string): string {
    const real = this.#unmount(file);
    if (this.relative(real) !== undefined || !fs.existsSync(real)) return real;
    return `${this.#realFolder(path.dirname(real))}/${path.basename(real)}`;
  }
}
