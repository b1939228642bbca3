import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { carriedRelease } from "../../base/registry/carried.js";
import { evenkeel } from "../support/cli.js";
import { ROOT, temporaryFolder } from "../support/files.js";
import {
  ACTORS,
  compile,
  fixture,
  installRelease,
  node,
  projectWith,
  samplesOf,
} from "./support/project.js";

const RELEASES = ["1.3", "2.0", "2.1", "2.2"];

async function runFixture(name: string) {
  const folder = projectWith("2.1", fixture(`actors/${name}`));
  expect(await compile(folder, "--skipLibCheck")).toEqual([]);
  const { status, stdout, stderr } = await node(folder, ["out/main.js"]);
  expect(status, stderr).toBe(0);
  return stdout.trim().split("\n");
}

test("Pi is computed on worker threads", async () => {
  const [line] = await runFixture("pi");
  expect(Math.abs(Number(line.split(" ").at(-1)) - 3.14159264358979)).toBeLessThan(1e-12);
});

test("the device manager registers, removes and queries with a deadline", async () => {
  expect(await runFixture("device-manager")).toEqual([
    "registered once: true",
    "attic: no reading",
    "cellar: timed out",
    "kitchen: 21.5",
  ]);
});

test("the default dispatcher answers while other actors block", async () => {
  expect(await runFixture("bulkheading")).toEqual([
    "blocking blocking",
    "answered 100 meanwhile",
    "done done",
  ]);
});

test("runtime add installs into an empty folder, where the first example runs and wrong messages do not compile", async () => {
  const [example] = samplesOf("tutorial.md");
  const wrong = [
    `greeter.tell({ name: 1 });`,
    `void ask(greeter, "Ada", 1);`,
    `const reply: string = await ask(greeter, "Ada", 1);`,
    `void ask<string, { name: string }>(greeter, "Ada", 1);`,
    `Props.create(Greeter, 1);`,
    `system.scheduler.scheduleOnce(1, greeter, 1);`,
  ];
  const folder = temporaryFolder({
    "main.ts": example,
    "wrong.ts": example + wrong.join("\n"),
    "old.cts": `import { Props } from "${ACTORS}";\nconsole.log(typeof Props.empty);`,
  });
  expect(await evenkeel(folder, ["runtime", "add", "9"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("2.1.0"),
  });
  expect(await evenkeel(folder, ["runtime", "add", "2.1"])).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(
    JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8")).dependencies,
  ).toEqual({ [ACTORS]: "file:vendor/evenkeel-actors-2.1.0.tgz" });
  const errors = await compile(
    folder,
    "--strict",
    "--module",
    "node16",
    "--target",
    "es2022",
    "main.ts",
    "wrong.ts",
    "old.cts",
  );
  expect(errors.map((line) => line.split("(")[0])).toEqual(wrong.map(() => "wrong.ts"));
  expect(await node(folder, ["main.js"])).toEqual({
    status: 0,
    stdout: "Hello, Ada\n",
    stderr: "",
  });
  expect((await node(folder, ["old.cjs"])).stdout).toBe("function\n");
});

test("the samples in the docs compile", async () => {
  const samples = ["tutorial.md", "reference.md"].flatMap(samplesOf);
  expect(samples.length).toBeGreaterThan(5);
  expect(
    await compile(
      projectWith(
        "2.1",
        Object.fromEntries(samples.map((code, index) => [`sample-${index}.ts`, code])),
      ),
      "--noEmit",
      "--skipLibCheck",
    ),
  ).toEqual([]);
});

test("the packed pool runs tasks, a configured logger loads, and nothing outlives terminate", async () => {
  const folder = projectWith("2.1", {
    "application.conf": 'actors.event-handlers = ["./task.js#log"]',
    "task.js": "export const twice = (n) => 2 * n, log = (event) => console.log(event.message);",
    "main.js": `import { ActorSystem } from "${ACTORS}";
      const system = ActorSystem.create();
      system.scheduler.schedule(1e6, 1e6, () => {});
      system.log.info("{}", await system.dispatcher.run(new URL("task.js", import.meta.url), "twice", 21));
      system.shutdown();`,
  });
  expect(await node(folder, ["--input-type=module", "-e", 'import "./main.js"'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/is deprecated.*\n42\n$/),
  });
});

test("two releases in one system are refused with both names", async () => {
  const folder = projectWith("2.1", {
    "main.js": `import * as own from "${ACTORS}";
      import * as other from "other";
      class Guest extends other.Actor {}
      const system = own.ActorSystem.create("a", {}, { loggers: [({ cause }) => console.log(cause.message)] });
      const guest = other.ActorSystem.create("b").deadLetters;
      for (const meet of [() => own.Props.create(Guest), () => system.actorOf(other.Props.empty()), () => own.ask(guest, 1, 1),
        () => system.deadLetters.tell(1, guest), () => system.actorOf(own.Props.from(() => new Guest()))]) {
        try { meet(); } catch (error) { console.log(error.message); }
      }`,
  });
  fs.writeFileSync(
    path.join(installRelease(folder, "2.1", "other"), "dist/model/version.js"),
    'export const VERSION = "9.0.0";',
  );
  const { stdout } = await node(folder, ["main.js"]);
  expect(stdout.match(/9\.0\.0, but is used with 2\.1\.0/g)).toHaveLength(5);
});

test("the tutorial's actor runs on threads", async () => {
  const [, , hasher, main] = samplesOf("tutorial.md");
  const folder = projectWith("2.2", {
    "application.conf": "hashing { type = worker-threads, parallelism-max = 2 }",
    "hasher.ts": hasher,
    "main.ts": main,
  });
  expect(await compile(folder, "--skipLibCheck")).toEqual([]);
  expect((await node(folder, ["out/main.js"])).stdout).toMatch(/^[\da-f]{32}$/m);
});

test.for(RELEASES)("the pages in %s link only to each other", (version) => {
  const folder = installRelease(temporaryFolder(), version);
  const pages = fs.readdirSync(folder).filter((name) => name.endsWith(".md"));
  const text = pages.map((page) => fs.readFileSync(path.join(folder, page), "utf8")).join("\n");
  const targets = [...text.matchAll(/\]\(([^)#]+\.md)/g)].map(([, target]) => target);
  expect(pages).toEqual(expect.arrayContaining(["README.md", ...new Set(targets)]));
});

test.for(RELEASES)("publint and attw find nothing in %s", async (version) => {
  const { tarball } = carriedRelease(ACTORS, version);
  const tool = (name, ...args) =>
    node(ROOT, [path.join(ROOT, "node_modules/.bin", name), tarball, ...args]);
  const results = await Promise.all([
    tool("publint", "--strict"),
    tool("attw", "--no-definitely-typed"),
  ]);
  expect(results).toMatchObject([
    { status: 0, stdout: expect.stringContaining("All good") },
    { status: 0, stdout: expect.stringContaining("No problems") },
  ]);
});

test("asks that time out and actors that stop leave the heap where it began", async () => {
  const { stdout } = await node(ROOT, ["--expose-gc", "bench/actors/leaks.mjs", "100000"]);
  const { asks, actors } = JSON.parse(stdout);
  // Less than one pointer each.
  expect(Math.max(asks, actors)).toBeLessThan(8 * 100_000);
});
