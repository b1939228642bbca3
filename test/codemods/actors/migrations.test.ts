// One file, so that the compiler is loaded once for all its runs.

import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { outputOf, rowsOf } from "../../runtime/support/guides.js";
import { ACTORS, fixture, installRelease } from "../../runtime/support/project.js";
import { evenkeel } from "../../support/cli.js";
import { ROOT, temporaryFolder, writeFiles } from "../../support/files.js";
import { built, errorsIn, filesIn, inTwoLanes, packagesOf, projectOn } from "./projects.js";

const { migrate, upgrade } = built("dist/codemods/index.js");

vi.setConfig({ testTimeout: 180_000 });

/** The rules that report each row. Any other row has no manual item. */
const REPORTS = {
  "1.3-to-2.0": {
    "by-hand": [
      "dispatcher-built-by-hand",
      "dispatcher-set-by-hand",
      "durations",
      "log-by-hand",
      "member-clash",
      "parent-is-there",
      "pool-by-hand",
      "reply",
      "schedule-by-hand",
      "start-conditional",
      "supervisor-by-hand",
      "time-unit",
      "try-tell-result",
    ],
    "hot-swap-message": ["hot-swap-back-message", "hot-swap-message"],
    identity: ["identity", "identity-id", "identity-uuid"],
    link: ["link"],
    parent: ["link"],
    "reply-result": ["reply-result"],
    restart: ["restart"],
  },
  "2.0-to-2.1": {
    "by-hand": ["future-dropped"],
    "failing-send": ["failing-send"],
    kit: ["kit"],
  },
  "2.1-to-2.2": { "by-hand": ["dsl-by-hand", "lookup-by-hand"] },
};

/** Their reports only ask for a review. */
const RUN_ALTHOUGH_REPORTED = ["link", "parent"];

test.each(Object.entries(REPORTS))(
  "each row of the guide %s prints the same on the new release, or else is reported",
  async (guide, reports) => {
    const [from, to] = guide.split("-to-");
    const rows = rowsOf(guide);
    const programs = rows.map((row) => [row, fixture(`guides/${guide}/${row}/before`)]);
    const cwd = projectOn(from, packagesOf(Object.fromEntries(programs)));
    const { manual, skipped } = await migrate({ cwd, package: ACTORS, to });

    for (const row of rows) expectAfter(path.join(cwd, row), `${guide}/${row}`);
    const reported = rows.flatMap((row) => {
      const rules = manual.filter(({ file }) => file.startsWith(`${row}/`)).map(({ rule }) => rule);
      return rules.length > 0 ? [[row, [...new Set<string>(rules)].toSorted()]] : [];
    });
    expect.soft(Object.fromEntries(reported)).toEqual(reports);
    expect(skipped).toEqual([]);

    const done = rows.filter((row) => !(row in reports) || RUN_ALTHOUGH_REPORTED.includes(row));
    installRelease(cwd, to);
    const errors = await errorsIn(cwd);
    expect.soft(errors.filter((error) => done.includes(error.split("/")[0]))).toEqual([]);
    await inTwoLanes(done, async (row) => {
      const recorded = fixture(`guides/${guide}/${row}`)["output.txt"].toString();
      const output = await outputOf(path.join(cwd, row), `../out/${row}/main.js`);
      // To end such a warning is what a rule for a deprecation is for.
      expect.soft(output, row).toBe(recorded.replace(/.* is deprecated\..*\n/, ""));
    });
  },
);

const application = (name: string) => fixture(`actors/1.3/${name}`);

async function expectSameOutput(folder: string, name: string) {
  const isTyped = "tsconfig.json" in application(name);
  if (isTyped) expect.soft(await errorsIn(folder, "--noUnusedLocals"), name).toEqual([]);
  const output = await outputOf(folder, isTyped ? "out/main.js" : "main.js");
  expect.soft(output, name).toBe(application(name)["output.txt"].toString());
}

test("one run takes each application from 1.3 to 2.2, where it prints the same", async () => {
  const names = ["pi", "pi-javascript", "bell-commonjs", "device-manager", "warehouse"];
  const programs = Object.fromEntries(names.map((name) => [name, application(name)]));
  const cwd = projectOn("1.3", packagesOf(programs));
  const result = await migrate({ cwd, package: ACTORS, from: "1.3", to: "2.2" });
  expect.soft(result).toMatchObject({ manual: [], skipped: [] });

  const changed = names.flatMap((name) =>
    Object.entries(filesIn(path.join(cwd, name)))
      .filter(([file, text]) => text !== programs[name][file]?.toString())
      .toSorted(([a], [b]) => a.localeCompare(b, "en"))
      .map(([file, text]) => `--- ${name}/${file}\n${text}`),
  );
  await expect
    .soft(changed.join("\n"))
    .toMatchFileSnapshot("../../../fixtures/actors/migrated.txt");
  installRelease(cwd, "2.2");
  await inTwoLanes(names, (name) => expectSameOutput(path.join(cwd, name), name));
});

test("the warehouse runs on the kit, half off it and all off it", async () => {
  const cwd = projectOn("1.3", application("warehouse"));
  const step = async (via: string, ...paths: string[]) => {
    const { manual } = await migrate({ cwd, package: ACTORS, to: "2.0", via, paths });
    expect.soft(manual).toEqual([]);
    installRelease(cwd, "2.0");
    await expectSameOutput(cwd, "warehouse");
    const sources = Object.entries(filesIn(path.join(cwd, "src")));
    return sources.filter(([, text]) => text.includes("/migration")).map(([name]) => name);
  };

  expect(await step("onto-kit")).toHaveLength(8);
  const leaving = ["inventory", "report", "auditor", "settings"].map((name) => `src/${name}.ts`);
  expect((await step("off-kit", ...leaving)).toSorted()).toEqual([
    "desk.ts",
    "floor.ts",
    "main.ts",
    "packer.ts",
    "system.ts",
  ]);
  expect(await step("off-kit")).toEqual([]);
  expect(fs.readFileSync(path.join(cwd, "application.conf"), "utf8")).toContain("patience = 10s");
});

test("where files on and off the kit meet, a ref is wrapped and a shared Ref is reported", async () => {
  const cwd = projectOn("2.0", {
    "stays.ts": `import { type OldActorRef, OldRef } from "@evenkeel/actors/migration";
export const visits = new OldRef(0);
export const dismiss = (ref: OldActorRef): void => ref.stop();
`,
    "leaves.ts": `import { actorOf, OldActor } from "@evenkeel/actors/migration";
import { dismiss, visits } from "./stays.js";
class Guest extends OldActor {
  receive(): void {}
}
dismiss(actorOf(Guest).start());
visits.set(1);
`,
  });
  const { manual } = await migrate({ cwd, package: ACTORS, via: "off-kit", paths: ["leaves.ts"] });
  expect(manual).toMatchObject([
    { file: "leaves.ts", rule: "border", message: expect.stringContaining("together") },
  ]);
  expect(fs.readFileSync(path.join(cwd, "leaves.ts"), "utf8")).toContain(
    "dismiss(toOldRef(system.actorOf(Props.create(Guest))));",
  );
});

test("`upgrade` takes Pi in plain JavaScript from an installed 1.3 to a running 2.2", async () => {
  const cwd = temporaryFolder(application("pi-javascript"));
  vi.stubEnv("npm_config_offline", "true");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await evenkeel(cwd, ["runtime", "add", "1.3"])).toMatchObject({ status: 0 });
  await upgrade({ cwd, package: ACTORS, to: "2.2" });
  expect(fs.readdirSync(path.join(cwd, "vendor"))).toEqual(["evenkeel-actors-2.2.0.tgz"]);
  expect(filesIn(path.join(cwd, "node_modules", ACTORS))["package.json"]).toMatch(
    /"version": ?"2.2.0"/,
  );
  await expectSameOutput(cwd, "pi-javascript");
});

/** `UPDATE_FIXTURES=1` writes the migrated side anew. */
function expectAfter(folder: string, row: string) {
  const after = path.join(ROOT, "fixtures/guides", row, "after");
  if (process.env.UPDATE_FIXTURES) {
    fs.rmSync(after, { recursive: true, force: true });
    writeFiles(after, filesIn(folder));
  }
  expect.soft(filesIn(folder), row).toEqual(filesIn(after));
}
