// The pairs of published releases that the checker is measured on.

import fs from "node:fs";
import { fetchPackage } from "../build/base/registry/fetch.js";

const SETS = JSON.parse(fs.readFileSync(new URL("pairs.json", import.meta.url), "utf8"));

/** Downloads the pairs of a set whose name holds `only`. */
export async function fetchPairs(set, only = "") {
  const pairs = [];
  for (const [name, ...versions] of SETS[set].filter(([each]) => each.includes(only))) {
    const [old, next] = await Promise.all(
      versions.map((version) => fetchPackage(`${name}@${version}`, process.cwd())),
    );
    pairs.push({ name, versions: versions.join(" → "), old, new: next });
  }
  return pairs;
}
