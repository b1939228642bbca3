import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { EvenkeelError } from "../../base/errors.js";
import { bytesOf, put } from "../../base/files/durable.js";
import { decode, encode } from "../../base/files/encoding.js";
import { detectManager } from "../../base/package-managers/detect.js";
import { NEEDS_SHELL, type PackageManager } from "../../base/package-managers/managers.js";
import { readManifest } from "../../base/packages/manifest.js";
import { findInstalled } from "../../base/packages/package.js";
import { isInRange } from "../../base/packages/versions.js";
import { runCommand } from "../../base/processes/command.js";
import { type Dependency, withRange } from "./dependents.js";

/** A dependency, and the version that is to be installed for it. */
export interface Pin extends Dependency {
  readonly version: string;
}

/** The project's own package manager. */
export class Installer {
  readonly command: readonly string[];
  readonly lockfiles: readonly string[];
  readonly #root: string;

  private constructor(
    root: string,
    { name, install, noScripts, lockfiles }: PackageManager,
    runsScripts: boolean,
  ) {
    this.#root = root;
    this.command = [name, ...install, ...(runsScripts ? [] : [noScripts])];
    this.lockfiles = lockfiles.map((file) => path.posix.join(root, file));
  }

  static async of(root: string, runsScripts: boolean): Promise<Installer> {
    return new Installer(root, await detectManager(root, root), runsScripts);
  }

  /** Installs what the manifests and the lockfile say, and then any pinned version that this missed. */
  async install(pins: readonly Pin[], signal?: AbortSignal): Promise<void> {
    await this.#run(signal);
    const missed = pins.filter((pin) => !isInstalled(pin));
    if (missed.length > 0) await this.installExactly(missed, signal);
  }

  /** A manager takes the newest version in a range, so the exact one is locked first. */
  async installExactly(pins: readonly Pin[], signal?: AbortSignal): Promise<void> {
    const loose = pins.filter(
      ({ range, version }) => range !== version && !range.startsWith("file:"),
    );
    loose.forEach(demandExactly);
    await this.#run(signal);
    for (const pin of loose) {
      editFile(pin.manifest, (text) => withRange(text, pin, pin.range));
      // yarn knows a locked version only by the range that it was asked for.
      const lockfile = this.lockfiles.find(
        (file) => file.endsWith("yarn.lock") && fs.existsSync(file),
      );
      if (lockfile) editFile(lockfile, (text) => rekeyed(text, pin));
    }
    if (loose.length > 0) await this.#run(signal);
    const wrong = pins.find((pin) => !isInstalled(pin));
    if (wrong) {
      throw new EvenkeelError(
        `${this.command[0]} did not install ${wrong.name} ${wrong.version}. Look for an override of it.`,
      );
    }
  }

  /** Brings back the pinned versions, and leaves manifests and lockfiles as they are, byte for byte. */
  async restore(pins: readonly Pin[]): Promise<void> {
    const files = [...pins.map(({ manifest }) => manifest), ...this.lockfiles];
    const saved = files.map(bytesOf);
    // A bot may have raised a range without installing it.
    const isOutside = ({ range, version }: Pin): boolean =>
      semver.validRange(range) !== null && !isInRange(version, range);
    try {
      pins.filter(isOutside).forEach(demandExactly);
      await this.#run(undefined);
      const missed = pins.filter((pin) => !isInstalled(pin));
      missed.forEach(demandExactly);
      if (missed.length > 0) await this.#run(undefined);
    } finally {
      for (const [index, file] of files.entries()) put(file, saved[index]);
    }
  }

  #run(signal: AbortSignal | undefined): Promise<void> {
    // npm trusts this cache of what is installed, which `--package-lock-only` leaves wrong.
    fs.rmSync(path.join(this.#root, "node_modules/.package-lock.json"), { force: true });
    return runCommand(this.command, {
      cwd: this.#root,
      shell: NEEDS_SHELL,
      signal,
    });
  }
}

export function installedVersion({ name, manifest }: Dependency): string | undefined {
  const root = findInstalled(name, path.dirname(manifest));
  return root === undefined ? undefined : readManifest(root).version;
}

function isInstalled(pin: Pin): boolean {
  return installedVersion(pin) === pin.version || pin.section === "peerDependencies";
}

function demandExactly(pin: Pin): void {
  editFile(pin.manifest, (text) => withRange(text, pin, pin.version));
}

function rekeyed(lockfile: string, { name, version, range }: Pin): string {
  return lockfile.replaceAll(/^[^\s#].*(?=:\r?$)/gm, (line) => {
    const keys = line.replaceAll('"', "").split(", ");
    const protocol = ["", "npm:"].find((each) => keys.includes(`${name}@${each}${version}`));
    if (protocol === undefined) return line;
    const all = [...keys, `${name}@${protocol}${range}`];
    return protocol === ""
      ? all.map((key) => JSON.stringify(key)).join(", ")
      : JSON.stringify(all.join(", "));
  });
}

function editFile(file: string, edit: (text: string) => string): void {
  const { text, encoding } = decode(fs.readFileSync(file));
  put(file, encode(edit(text), encoding));
}
