// The dependencies whose files can be looked at.

import path from "node:path";
import semver from "semver";
import { EvenkeelError } from "../../../base/errors.js";
import { isFile } from "../../../base/files/disk.js";
import { readJson, recordOf } from "../../../base/files/json.js";
import { remembered } from "../../../base/lists.js";
import { type FileTree, type Package, findInstalled } from "../../../base/packages/package.js";
import { reachesTopLevelAwait } from "./asynchronous.js";

/** Gives the folder of a release in the range. */
export type Fetch = (name: string, range: string) => Promise<string>;

export class Dependencies {
  readonly #subject: Package;
  readonly #found = new Map<string, FileTree | "linked" | undefined>();

  readonly #isSearched: (name: string) => boolean;
  readonly #awaits = remembered((tree: FileTree) =>
    remembered((file) => reachesTopLevelAwait(tree, file)),
  );

  /** `isSearched` picks the dependencies that are worth parsing. */
  constructor(subject: Package, isSearched: (name: string) => boolean) {
    this.#subject = subject;
    this.#isSearched = isSearched;
  }

  /** Whether a file of a dependency is known to wait for top-level `await`. */
  awaits(name: string, file: string): boolean {
    const tree = this.#isSearched(name) ? this.find(name) : undefined;
    return typeof tree === "object" && this.#awaits(tree)(file);
  }

  /** One that is `linked` is a work tree, whose output may be stale. It has a check of its own. */
  find(name: string): FileTree | "linked" | undefined {
    if (!this.#found.has(name)) this.#found.set(name, this.#installed(name));
    return this.#found.get(name);
  }

  /** Fetches those that are not installed. Says whether that has added any. */
  async add(names: readonly string[], fetch: Fetch): Promise<boolean> {
    const lacking = names.filter((name) => this.find(name) === undefined);
    const queue = lacking.values();
    const work = async (): Promise<void> => {
      for (const name of queue) await this.#fetch(name, fetch);
    };
    await Promise.all(Array.from({ length: PARALLEL_FETCHES }, work));
    return lacking.some((name) => this.find(name) !== undefined);
  }

  async #fetch(name: string, fetch: Fetch): Promise<void> {
    const range = this.#subject.manifest.dependencies[name];
    if (range === undefined || semver.validRange(range) === null) return;
    try {
      this.#found.set(name, treeAt(await fetch(name, range)));
    } catch (error) {
      if (!(error instanceof EvenkeelError)) throw error;
    }
  }

  #installed(name: string): FileTree | "linked" | undefined {
    const { root, authoredManifest, manifest } = this.#subject;
    const folder = findInstalled(name, authoredManifest ? path.dirname(authoredManifest) : root);
    if (folder === undefined) return undefined;
    if (!folder.includes("/node_modules/")) return "linked";
    // An install may be stale, or that of another commit.
    const range = semver.validRange(manifest.dependencies[name] ?? "*") ?? "*";
    const version = String(recordOf(readJson(`${folder}/package.json`)).version);
    return semver.satisfies(version, range, { includePrerelease: true })
      ? treeAt(folder)
      : undefined;
  }
}

const PARALLEL_FETCHES = 4;

function treeAt(root: string): FileTree {
  return { root, files: { has: remembered((file) => isFile(path.join(root, file))) } };
}
