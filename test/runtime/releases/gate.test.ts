import fs from "node:fs";
import path from "node:path";
import { check } from "evenkeel/checker";
import { create } from "tar";
import { expect, test } from "vitest";
import { carriedReleases } from "../../../base/registry/carried.js";
import { ROOT, temporaryFolder } from "../../support/files.js";
import { ACTORS, installRelease, node } from "../support/project.js";

const frozen = (version: string) => path.join(ROOT, "runtime/api", version);

/** Runs the gate on 1.3, less the declaration of one method. */
function gateWithout(file: string, method: RegExp) {
  const folder = temporaryFolder();
  const unpacked = installRelease(folder, "1.3", "package");
  for (const extension of [".d.ts", ".d.cts"]) {
    const declarations = path.join(unpacked, "dist/legacy/global", file + extension);
    const text = fs.readFileSync(declarations, "utf8");
    expect(text).toMatch(method);
    fs.writeFileSync(declarations, text.replace(method, ""));
  }
  const tarball = path.join(folder, "evenkeel-actors-1.3.0.tgz");
  create({ file: tarball, cwd: path.dirname(unpacked), gzip: true, sync: true }, ["package"]);
  return node(ROOT, ["scripts/check-runtime.mjs", tarball]);
}

test("removing a public method fails the gate, and removing an internal one does not", async () => {
  const [removedPublic, removedInternal] = await Promise.all([
    gateWithout("ref", /unlink\(.*/),
    gateWithout("routing", /\/\*\* @internal \*\/\s*next\(.*/),
  ]);
  expect(removedPublic).toMatchObject({ status: 1, stdout: expect.stringContaining("unlink") });
  expect(removedInternal).toMatchObject({
    status: 0,
    stdout: "1.3.0 against the report of 1.3.0: ok\n",
  });
});

test("1.3 to 2.0 and 2.0 to 2.1 are breaking, and the versioning scheme allows both", async () => {
  const config = path.join(ROOT, "runtime/evenkeel.json");
  const steps = [
    ["1.3.0", "2.0.0", "actorOf"],
    ["2.0.0", "2.1.0", "Await"],
  ].map(async ([from, to, symbol]) => {
    const result = await check({ source: frozen(to), against: frozen(from), config });
    expect(result.comparisons).toMatchObject([{ ok: true, allowed: "major", required: "major" }]);
    expect(result.findings).toContainEqual(
      expect.objectContaining({ symbol, severity: "breaking", waived: null }),
    );
  });
  await Promise.all(steps);
});

test("each tarball carries the frozen reports of the releases before it", () => {
  const versions = carriedReleases(ACTORS).map(({ version }) => version);
  for (const [index, version] of versions.entries()) {
    const api = path.join(installRelease(temporaryFolder(), version), "api");
    const carried = fs.existsSync(api) ? fs.readdirSync(api) : [];
    expect(carried.toSorted()).toEqual(versions.slice(0, index).toSorted());
    for (const earlier of carried) {
      const report = (folder) => fs.readFileSync(path.join(folder, "report.json"), "utf8");
      expect(report(path.join(api, earlier))).toBe(report(frozen(earlier)));
    }
  }
});
