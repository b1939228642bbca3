import { describe, expect, test } from "vitest";
import { Duration, millis, minutes, seconds } from "../../runtime/releases/2.1/duration.js";
import * as actors from "../../runtime/releases/2.1/index.js";
import { crash, start } from "./support/system.js";

const { PoisonPill } = actors;

describe("scheduler, events and log", () => {
  test("the scheduler runs once and repeatedly, in order, until cancelled", async () => {
    const { system, spawn, seen, time } = start();
    const repeated = system.scheduler.schedule(10, millis(20), spawn(), "tick", system.dispatcher);
    system.scheduler.scheduleOnce(40, () => seen.push("once"));
    system.scheduler.scheduleOnce(5, () => seen.push("never")).cancel();
    await time.advance(50);
    expect([repeated.cancel(), repeated.cancel()]).toEqual([true, false]);
    await time.advance(minutes(1));
    expect(seen).toEqual(["tick", "tick", "once", "tick"]);
    expect([
      String(seconds(120)),
      Duration.parse("1.5s").plus(1).toMillis(),
      seconds(-1).fromNow().isOverdue(),
    ]).toEqual(["2m", 1501, true]);
  });

  test("the event stream reaches subclasses once, and forgets an actor that stops", async () => {
    const { system, spawn, seen, dead, idle } = start();
    const ref = spawn();
    for (const channel of [Error, RangeError]) system.eventStream.subscribe(ref, channel);
    for (const event of [new RangeError("a"), "other"]) system.eventStream.publish(event);
    ref.tell(PoisonPill);
    await idle();
    system.eventStream.publish(new Error("b"));
    expect([seen.map(String), dead]).toEqual([["RangeError: a"], []]);
  });

  test("placeholders are filled only when the level is on, and pino gets fields", () => {
    const { system, logs } = start();
    const log = actors.Logging(system, "source");
    log.debug("{}", { toString: crash });
    log.info("{} and {}", "$&{}", { a: 1 });
    const lines = [];
    actors.pinoHandler({ info: (...line) => lines.push(line) })(logs[0]);
    expect(lines).toEqual([[{ source: "source" }, "$&{} and { a: 1 }"]]);
  });
});
