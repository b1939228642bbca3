import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { migrate } from "../../../codemods/index.js";
import { outputOf } from "../../runtime/support/guides.js";
import {
  ACTORS,
  compile,
  fixture,
  installRelease,
  projectWith,
} from "../../runtime/support/project.js";
import { evenkeel } from "../../support/cli.js";
import { filesIn, inTwoLanes, packagesOf } from "./projects.js";

const application = (name: string) => fixture(`actors/1.3/${name}`);

async function expectSameOutput(folder: string, name: string) {
  const isTyped = "tsconfig.json" in application(name);
  if (isTyped) expect.soft(await compile(folder, "--noUnusedLocals"), name).toEqual([]);
  const output = await outputOf(folder, isTyped ? "out/main.js" : "main.js");
  expect.soft(output, name).toBe(application(name)["output.txt"].toString());
}

test("one command takes each application from 1.3 to 2.2, where it prints the same", async () => {
  const names = ["pi", "pi-javascript", "device-manager", "warehouse"];
  const programs = Object.fromEntries(names.map((name) => [name, application(name)]));
  const cwd = projectWith("1.3", packagesOf(programs));
  const command = ["migrate", "--package", ACTORS, "--from", "1.3", "--to", "2.2"];
  const { status, stdout, stderr } = await evenkeel(cwd, command);
  expect.soft(status, stdout + stderr).toBe(0);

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
  const cwd = projectWith("1.3", application("warehouse"));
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
  const cwd = projectWith("2.0", {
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
  expect(manual).toMatchObject([{ file: "leaves.ts", rule: "border", message: /together/ }]);
  expect(fs.readFileSync(path.join(cwd, "leaves.ts"), "utf8")).toContain(
    "dismiss(toOldRef(system.actorOf(Props.create(Guest))));",
  );
});
