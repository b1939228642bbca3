import fc from "fast-check";
import { expect, test } from "vitest";
import {
  Actor,
  AllForOneStrategy,
  OneForOneStrategy,
  PoisonPill,
  Props,
  Terminated,
} from "../../runtime/releases/2.1/index.js";
import { start } from "./support/system.js";

const node = fc.record({
  parent: fc.nat(),
  isAllForOne: fc.boolean(),
  directive: fc.constantFrom("resume", "restart", "restart", "stop", "escalate"),
  keepsChildren: fc.boolean(),
  hasSlowHooks: fc.boolean(),
  hasBackoff: fc.boolean(),
});
const step = fc.record({
  to: fc.nat(),
  other: fc.nat(),
  action: fc.constantFrom(
    "work",
    "work",
    "wait",
    "relay",
    "relay",
    "throw",
    "reject",
    "watch",
    "unwatch",
    "stop",
    "poison",
  ),
  pause: fc.nat(12),
});

async function simulate(nodes, steps) {
  const { system, dead, time, logs } = start("actors.actor.default-dispatcher.throughput = 2");
  const [refs, everyone, handled, problems] = [[], new Set(), [], []];
  const [lastSeen, alive] = [new Map(), new Set()];
  let sent = 0;
  const send = (from, to, rest) => refs[to % refs.length]?.tell({ ...rest, from, id: sent++ });
  const pick = (index) => refs[index % refs.length];

  class Member extends Actor {
    isBusy = false;
    constructor(readonly index) {
      super();
      const { isAllForOne, directive, hasBackoff } = nodes[index];
      const options = {
        decider: () => directive,
        maxNrOfRetries: 6,
        backoff: hasBackoff ? { min: 1, max: 4, randomFactor: 0 } : undefined,
      };
      this.supervisorStrategy = new (isAllForOne ? AllForOneStrategy : OneForOneStrategy)(options);
    }
    preStart() {
      alive.add(this.self);
      for (const [index, { parent }] of nodes.entries()) {
        if (index === 0 || parent % index !== this.index || this.context.child(`n${index}`))
          continue;
        everyone.add(
          (refs[index] = this.context.actorOf(Props.create(Member, index), `n${index}`)),
        );
      }
      return nodes[this.index].hasSlowHooks ? Promise.resolve() : undefined;
    }
    preRestart(reason, message) {
      return nodes[this.index].keepsChildren ? this.postStop() : super.preRestart(reason, message);
    }
    postStop() {
      if (!alive.delete(this.self)) problems.push("stopped twice");
      return nodes[this.index].hasSlowHooks ? Promise.resolve() : undefined;
    }
    receive(message) {
      if (this.isBusy) problems.push("two messages at once");
      if (message instanceof Terminated)
        return alive.has(message.actor) && problems.push("Terminated of the living");
      const { id, from, action, other } = message;
      const order = lastSeen.get(this.self) ?? new Map();
      if (order.get(from) > id) problems.push("out of order");
      lastSeen.set(this.self, order.set(from, id));
      handled.push(id);
      if (action === "throw") throw new Error("thrown");
      if (action === "relay") send(this.self, other, { action: "work" });
      if (["watch", "unwatch", "stop"].includes(action))
        this.context[action](pick(other) ?? this.self);
      if (action === "poison") this.self.tell(PoisonPill);
      if (action !== "wait" && action !== "reject") return undefined;
      this.isBusy = true;
      return Promise.resolve().then(() => {
        this.isBusy = false;
        if (action === "reject") throw new Error("rejected");
      });
    }
  }

  everyone.add((refs[0] = system.actorOf(Props.create(Member, 0))));
  await time.advance(0);
  for (const { to, pause, ...rest } of steps) {
    if (pick(to)) send("outside", to, rest);
    if (pause < 2) await time.advance(pause);
  }
  await time.advance(1000);
  // Before termination, so that an actor left suspended shows as messages that went nowhere.
  const ids = [...handled, ...dead.flatMap((message) => message.id ?? [])];
  expect(ids.toSorted((a, b) => a - b)).toEqual(Array.from({ length: sent }, (_, id) => id));
  await system.terminate();
  expect([problems, alive.size, [...everyone].filter((ref) => !ref.isDead)]).toEqual([[], 0, []]);
  expect(logs.filter(({ cause }) => cause && !/thrown|rejected/.test(cause.message))).toEqual([]);
}

test("in a random failing tree each message is handled or a dead letter once, in order, and nothing is left", async () => {
  const tree = fc.array(node, { minLength: 1, maxLength: 10 });
  const property = fc.asyncProperty(tree, fc.array(step, { maxLength: 80, size: "max" }), simulate);
  await fc.assert(property, { seed: 21, numRuns: Number(process.env.STRESS_RUNS ?? 300) });
});
