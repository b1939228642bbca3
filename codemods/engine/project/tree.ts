import fs from "node:fs";
import { EvenkeelError, codeOf, reasonOf } from "../../../base/errors.js";
import { crossesLink, realFolder } from "../../../base/files/disk.js";
import { type Encoding, UTF8, canEncode, decode, encode } from "../../../base/files/encoding.js";
import { isWithin, relativePath } from "../../../base/files/paths.js";

const MAX_FILE_BYTES = 8 * 2 ** 20;

/** What is to become of one file. No bytes stand for no file. */
export interface FileChange {
  readonly file: string;
  readonly before: Buffer | undefined;
  readonly after: Buffer | undefined;
}

interface Entry {
  readonly bytes: Buffer | undefined;
  readonly original: string | undefined;
  encoding: Encoding;
  text: string | undefined;
  readonly rules: Set<string>;
}

/** The project's files as the migrations so far have left them. Nothing here touches the disk. */
export class FileTree {
  readonly root: string;
  /** Files that are left alone although they may need work, each with the reason. */
  readonly skipped: Map<string, string> = new Map();
  readonly #listed: Set<string>;
  readonly #entries = new Map<string, Entry>();

  constructor(root: string, files: readonly string[]) {
    this.root = root;
    this.#listed = new Set(files);
  }

  get files(): string[] {
    return [...this.#listed];
  }

  has(file: string): boolean {
    return this.#listed.has(file);
  }

  /** The text without its byte-order mark; nothing if the file is gone or cannot be read. */
  read(file: string): string | undefined {
    return this.#entry(file).text;
  }

  original(file: string): string | undefined {
    return this.#entry(file).original;
  }

  rulesOf(file: string): string[] {
    return [...this.#entry(file).rules];
  }

  /** Says whether the file took the text. One that did not is listed as skipped. */
  write(file: string, text: string, rules: Iterable<string>): boolean {
    const entry = this.#entry(file);
    const obstacle = this.#obstacle(file, text, entry.encoding);
    if (obstacle !== undefined) {
      this.skipped.set(file, obstacle);
      return false;
    }
    this.#listed.add(file);
    entry.text = text;
    for (const rule of rules) entry.rules.add(rule);
    return true;
  }

  create(file: string, text: string, rule: string): void {
    const name = relativePath(this.root, file);
    if (!isWithin(file, this.root) || /(?:^|\/)(?:node_modules|\.git|\.evenkeel)\//.test(name)) {
      throw new EvenkeelError(`Rule "${rule}" would write ${name}, which is outside the project.`);
    }
    if (this.exists(file)) {
      throw new EvenkeelError(`Rule "${rule}" would create ${name}, which exists. Move it away.`);
    }
    if (!this.write(file, text, [rule])) {
      throw new EvenkeelError(`Rule "${rule}" cannot create ${name}: ${this.skipped.get(file)}`);
    }
  }

  move(from: string, to: string, rule: string): void {
    const source = this.#entry(from);
    if (source.text === undefined || !this.write(from, source.text, [rule])) return;
    this.#entry(to).encoding = source.encoding;
    this.create(to, source.text, rule);
    for (const each of source.rules) this.#entry(to).rules.add(each);
    source.text = undefined;
    this.#listed.delete(from);
  }

  exists(file: string): boolean {
    if (this.#listed.has(file) && this.read(file) !== undefined) return true;
    const isRemoved = this.#entries.get(file)?.original !== undefined && !this.#listed.has(file);
    return !isRemoved && fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  }

  changes(): FileChange[] {
    return [...this.#entries]
      .filter(([, { text, original }]) => text !== original)
      .map(([file, { bytes, text, encoding }]) => ({
        file,
        before: bytes,
        after: text === undefined ? undefined : encode(text, encoding),
      }))
      .toSorted((a, b) => (a.file < b.file ? -1 : 1));
  }

  #obstacle(file: string, text: string, encoding: Encoding): string | undefined {
    if (!canEncode(text, encoding)) {
      return "It is not UTF-8, and its encoding lacks a character that the edit needs.";
    }
    return crossesLink(file) ? "It is reached through a symbolic link." : undefined;
  }

  #entry(file: string): Entry {
    const known = this.#entries.get(file);
    if (known) return known;
    const bytes = this.#listed.has(file) ? this.#load(file) : undefined;
    const { text, encoding } = bytes ? decode(bytes) : { text: undefined, encoding: UTF8 };
    const entry = { bytes, original: text, text, encoding, rules: new Set<string>() };
    this.#entries.set(file, entry);
    return entry;
  }

  #load(file: string): Buffer | undefined {
    try {
      const status = fs.lstatSync(file);
      // A link to one of the project's files is migrated under that file's own name.
      if (status.isSymbolicLink() && this.#listed.has(realFolder(file))) return undefined;
      const real = status.isSymbolicLink() ? fs.statSync(file) : status;
      if (!real.isFile()) return undefined;
      if (real.size <= MAX_FILE_BYTES) return fs.readFileSync(file);
      this.skipped.set(file, `It is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
    } catch (error) {
      if (codeOf(error) !== "ENOENT") this.skipped.set(file, `${reasonOf(error)}.`);
    }
    return undefined;
  }
}
