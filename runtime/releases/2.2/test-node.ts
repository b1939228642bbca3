// The program of one role: it starts a system, and runs the test's script with it.

import { inspect } from "node:util";
import type { Answer, Briefing, Call, Command } from "../../cluster/testkit/protocol.js";
import { fromObject, fromText } from "../../kernel/config/load.js";
import { importFunction } from "../../kernel/modules.js";
import type { TestNode } from "../../model/cluster-testkit.js";
import { ActorSystem } from "./system.js";

const SYSTEM_NAME = "test";

const calls = new Map<number, (answer: Answer) => void>();
let serial = 0;
let lastSent: Promise<unknown> | undefined;

process.on("message", (answer: Answer) => calls.get(answer.serial)?.(answer));
process.on("disconnect", () => process.exit(1));
await play(JSON.parse(process.argv[2] ?? "")).catch((error: unknown) =>
  call({ kind: "fail", reason: inspect(error) }),
);
await Promise.all([lastSent, flushed(process.stdout), flushed(process.stderr)]);
process.exit(0);

async function play(briefing: Briefing): Promise<void> {
  const script = await importFunction(briefing);
  const config = briefing.configs
    .map((layer) => (typeof layer === "string" ? fromText(layer) : fromObject(layer)))
    .reduce((over, under) => over.withFallback(under));
  const system = ActorSystem.create(SYSTEM_NAME, config);
  const result: unknown = await Reflect.apply(script, undefined, [nodeOf(briefing, system)]);
  // A node serves the others until their scripts end too, unless it has left.
  await Promise.race([call({ kind: "finish", result }), system.whenTerminated]);
  await system.terminate();
}

function nodeOf({ role: own, roles }: Briefing, system: ActorSystem): TestNode {
  return {
    role: own,
    system,
    addressOf(role) {
      if (roles.includes(role)) return `actors://${SYSTEM_NAME}@${role}`;
      throw new Error(`There is no role "${role}".`);
    },
    barrier: (name) => call({ kind: "barrier", name }),
    blackhole: (role) => call({ kind: "limit", role, rate: 0 }),
    async throttle(role, rate) {
      if (!(rate > 0)) throw new RangeError(`A throttle needs a rate above zero, not ${rate}.`);
      await call({ kind: "limit", role, rate });
    },
    passThrough: (role) => call({ kind: "limit", role, rate: Infinity }),
    kill: (role) => call({ kind: "kill", role }),
    pause: (role) => call({ kind: "pause", role }),
    resume: (role) => call({ kind: "resume", role }),
    start: (role) => call({ kind: "start", role }),
    stopServer: () => call({ kind: "stopServer" }),
    startServer: () => call({ kind: "startServer" }),
  };
}

function call(command: Command): Promise<void> {
  const sent: Call = { serial: serial++, command };
  lastSent = new Promise((resolve) => process.send?.(sent, undefined, {}, resolve));
  return new Promise((resolve, reject) => {
    calls.set(sent.serial, ({ error }) => {
      calls.delete(sent.serial);
      if (error === undefined) resolve();
      else reject(new Error(error));
    });
  });
}

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write("", resolve));
}
