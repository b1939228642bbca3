// Worker threads load JavaScript, so these actors and their tests use the build.

import { threadId } from "node:worker_threads";
import {
  Actor,
  ask,
  Props,
  registerMessageClasses,
} from "../../../build/runtime/releases/2.1/index.js";

export class Point {
  x = 1;
}
export class Refusal extends Error {}
registerMessageClasses({ Point, Refusal });

export class Worker extends Actor {
  count = 0;

  receive(message) {
    if (message.actor) return this.observer.tell(message);
    return this[message.do](message);
  }

  where() {
    this.sender.tell(threadId);
  }
  next() {
    this.sender.tell(++this.count);
  }
  echo({ value }) {
    this.sender.tell(value, this.self);
  }
  async relay({ to }) {
    this.sender.tell(await ask(to, { do: "where" }, 20_000));
  }
  spawn() {
    this.sender.tell(this.context.actorOf(Props.create(Worker), "child"));
  }
  find({ path }) {
    this.context.actorSelection(path).forward({ do: "where" }, this.context);
  }
  watch({ target }) {
    this.observer = this.sender;
    this.context.watch(target);
  }
  say() {
    this.log.info("from {}", "a thread");
  }
  block({ gate }) {
    this.sender.tell("blocked");
    Atomics.wait(gate, 0, 0);
  }
  refuse() {
    throw new Refusal("no");
  }
  exit() {
    process.exit(3);
  }
  explode() {
    return new Promise(() =>
      setTimeout(() => {
        throw new Error("stray");
      }),
    );
  }
}

export function add(a, b) {
  return [a + b, threadId];
}

export class Doomed extends Worker {
  preStart() {
    this.exit();
  }
}
