import path from "node:path";
import { namesIn } from "../../base/files/disk.js";
import { isRecord } from "../../base/files/json.js";
import { readText } from "../../base/files/text.js";
import { readYaml } from "../../base/files/yaml.js";
import type { Release } from "../result.js";

const SIZES: readonly Release[] = ["patch", "minor", "major"];

/** The largest release that the changesets under `root` plan for each package. */
export async function pendingReleases(root: string): Promise<Map<string, Release>> {
  const folder = path.join(root, ".changeset");
  const names = namesIn(folder);
  const releases = new Map<string, Release>();
  for (const name of names.filter((each) => each.endsWith(".md") && !/^readme\.md$/i.test(each))) {
    const file = path.join(folder, name);
    const front = await readYaml(/^\s*---([^]*?)\n\s*---/.exec(readText(file))?.[1] ?? "", file);
    for (const [subject, value] of Object.entries(isRecord(front) ? front : {})) {
      const release = largest([value, releases.get(subject)]);
      if (release) releases.set(subject, release);
    }
  }
  return releases;
}

export function largest(releases: readonly unknown[]): Release | undefined {
  return SIZES.findLast((size) => releases.includes(size));
}
