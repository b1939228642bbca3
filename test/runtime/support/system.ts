import { onTestFinished } from "vitest";
import {
  Actor,
  ActorSystem,
  DeadLetter,
  type LogEvent,
  Props,
} from "../../../runtime/releases/2.1/index.js";
import { ManualTime, TestProbe } from "../../../runtime/releases/2.1/testkit.js";

/** A system on manual time that records its log and dead letters, and ends with the test. */
export function start(config = "") {
  const logs: LogEvent[] = [];
  const dead: unknown[] = [];
  const seen: unknown[] = [];
  const text = `actors.actor.default-dispatcher.blocking-warning = off\nactors.log-dead-letters = off\n${config}`;
  const system = ActorSystem.create("test", text, { loggers: [(event) => logs.push(event)] });
  system.eventStream.subscribe((letter) => dead.push(letter.message), DeadLetter);
  onTestFinished(() => system.terminate());
  const time = new ManualTime(system);
  const spawn = (overrides = {}, name?: string) => system.actorOf(scripted(seen, overrides), name);
  return {
    system,
    logs,
    dead,
    seen,
    time,
    spawn,
    probe: new TestProbe(system),
    idle: () => time.advance(0),
  };
}

/** An actor that runs each function it is sent on itself, and records all other messages. */
export function scripted(seen: unknown[], overrides: object & ThisType<Actor> = {}) {
  class Scripted extends Actor {
    receive(message: unknown) {
      return typeof message === "function" ? message(this) : void seen.push(message);
    }
  }
  return Props.from(() => Object.assign(new Scripted(), overrides));
}

export function crash() {
  throw new Error("crash");
}

/** Hooks that record their calls under a name. */
export function traced(seen: unknown[], name: string) {
  return {
    preStart: () => void seen.push(`start ${name}`),
    postStop: () => void seen.push(`stop ${name}`),
  };
}
