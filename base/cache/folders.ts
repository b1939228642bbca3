import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { EvenkeelError, reasonOf } from "../errors.js";

/**
 * The cache folder for `key`, which `fill` builds on first use. It is filled aside and renamed
 * into place, so neither an interrupt nor a second process can leave half of one.
 */
export async function cached(
  key: string,
  fill: (folder: string) => Promise<void>,
): Promise<string> {
  const folder = path.join(cacheRoot(), key);
  if (fs.existsSync(folder)) return folder;
  const staging = stagingFolder();
  try {
    await fill(staging);
    fs.renameSync(staging, folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
  return folder;
}

function stagingFolder(): string {
  try {
    fs.mkdirSync(cacheRoot(), { recursive: true });
    return fs.mkdtempSync(path.join(cacheRoot(), ".partial-"));
  } catch (error) {
    throw new EvenkeelError(
      `Cannot write to the cache: ${reasonOf(error)}. Set EVENKEEL_CACHE to a writable folder.`,
    );
  }
}

function cacheRoot(): string {
  return cacheFolder("packages-1");
}

/** Where things of one kind are kept between runs. All of it can be made again. */
export function cacheFolder(kind: string): string {
  const { EVENKEEL_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || path.join(os.homedir(), ".cache");
  return path.resolve(EVENKEEL_CACHE || path.join(caches, "evenkeel"), kind);
}

export function digest(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 16);
}

export function hasCached(key: string): boolean {
  return fs.existsSync(path.join(cacheRoot(), key));
}
