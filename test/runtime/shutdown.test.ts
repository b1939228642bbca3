import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import * as older from "../../runtime/releases/2.1/index.js";
import { actor } from "../../runtime/releases/2.2/dsl.js";
import * as newer from "../../runtime/releases/2.2/index.js";
import { ACTORS, node, projectWith } from "./support/project.js";

const { ActorSystem, CoordinatedShutdown, ask } = newer;
const never = () => new Promise(() => {});

function start(phases = "") {
  const errors: string[] = [];
  const system = ActorSystem.create("test", `actors.coordinated-shutdown.phases { ${phases} }`, {
    loggers: [({ cause }) => errors.push(cause?.message)],
  });
  onTestFinished(() => system.terminate());
  return { system, errors, shutdown: CoordinatedShutdown.get(system) };
}

test("2.2 has every export of 2.1, and its deprecated DSL still runs", async () => {
  expect(Object.keys(newer)).toEqual(expect.arrayContaining(Object.keys(older)));
  const echo = actor(start().system, "echo", (act) => act.become((text) => act.sender.tell(text)));
  expect(await ask(echo, "hello", 10_000)).toBe("hello");
});

test("an actor may return run(), and a task terminate(), without waiting for itself", async () => {
  const { system, shutdown, errors } = start();
  shutdown.addTask("service-stop", "end", () => system.terminate());
  actor(system, (act) => act.become(() => shutdown.run())).tell("end");
  await system.whenTerminated;
  expect(errors).toEqual([]);
});

test("each phase runs after those that it depends on", async () => {
  const graphs = fc.array(fc.array(fc.nat(), { maxLength: 3 }), { minLength: 1, maxLength: 8 });
  const property = fc.asyncProperty(graphs, async (graph) => {
    const needs = graph.map((picks, index) => (index ? picks.map((pick) => pick % index) : []));
    const blocks = needs.map((all, index) => `p${index}.depends-on = [${all.map((n) => `p${n}`)}]`);
    const { shutdown } = start(blocks.toReversed().join("\n"));
    const done: number[] = [];
    for (const index of needs.keys()) shutdown.addTask(`p${index}`, "a", () => done.push(index));
    await shutdown.run();
    expect(done).toHaveLength(needs.length);
    for (const [at, index] of done.entries()) {
      expect(done.slice(0, at)).toEqual(expect.arrayContaining(needs[index]));
    }
  });
  await fc.assert(property, { seed: 22, numRuns: 25 });
});

test("the tasks of a phase run in parallel, once, and before any actor stops", async () => {
  const { system, shutdown, errors } = start();
  const seen: unknown[] = [];
  actor(system, (act) => act.teardown(() => seen.push("actor")));
  let release;
  shutdown.addTask("service-stop", "waits", () => new Promise((resolve) => (release = resolve)));
  shutdown.addTask("service-stop", "releases", () => release(seen.push(shutdown.reason)));
  expect(shutdown.addTask("service-stop", "cancelled", () => seen.push("no")).cancel()).toBe(true);
  await Promise.all([shutdown.run("first"), shutdown.run("second"), system.terminate()]);
  expect({ seen, errors }).toEqual({ seen: ["first", "actor"], errors: [] });
  expect(() => shutdown.addTask("service-stop", "late", () => {})).toThrow("has begun");
});

test("terminate runs the phases, and goes on past a failure and a timeout", async () => {
  const { system, shutdown, errors } = start("service-unbind.timeout = 10ms");
  shutdown.addTask("service-unbind", "hangs", never);
  shutdown.addTask("service-stop", "throws", () => Promise.reject(new Error("no disk")));
  await system.terminate();
  expect(errors).toEqual([
    'The task "hangs" of the phase "service-unbind" did not finish within 10 ms.',
    'The task "throws" of the phase "service-stop" failed: no disk',
  ]);
});

test("a phase with recover = off ends the shutdown, and one that is not enabled is skipped", async () => {
  const { system, shutdown } = start(
    "service-unbind.enabled = off, service-requests-done { timeout = 10ms, recover = off }",
  );
  const seen: string[] = [];
  shutdown.addTask("service-unbind", "skipped", () => seen.push("skipped"));
  shutdown.addTask("service-requests-done", "hangs", never);
  shutdown.addTask("service-stop", "later", () => seen.push("later"));
  await expect(shutdown.run()).rejects.toThrow(newer.TimeoutError);
  expect(system.isTerminated).toBe(false);
  await system.terminate();
  expect(seen).toEqual([]);
});

test("an unknown phase and a cycle are refused by name", () => {
  expect(() => start().shutdown.addTask("nope", "a", () => {})).toThrow(/"nope".*service-stop/);
  expect(() => start("a.depends-on = [typo]")).toThrow(/a\.depends-on.*"typo"/);
  expect(() => start("a.depends-on = [b], b.depends-on = [a]")).toThrow("a -> b -> a");
});

test("SIGTERM runs the shutdown and ends the process, if the config asks for that", async () => {
  const folder = projectWith("2.2", {
    "main.js": `import { ActorSystem, CoordinatedShutdown } from "${ACTORS}";
      const system = ActorSystem.create("a", "actors.coordinated-shutdown.run-on-sigterm = " + process.argv[2]);
      const shutdown = CoordinatedShutdown.get(system);
      shutdown.addTask("service-stop", "print", () => console.log(shutdown.reason));
      setInterval(() => {}, 1000);
      process.kill(process.pid, "SIGTERM");`,
  });
  expect(await node(folder, ["main.js", "on"])).toMatchObject({ status: 0, stdout: "SIGTERM\n" });
  expect(await node(folder, ["main.js", "off"])).toMatchObject({ status: null, stdout: "" });
});
