// The same four jobs in each library, written the way its own docs would.

import nact from "nact";
import { assign, createActor, createMachine, fromCallback, fromTransition } from "xstate";
import { Actor, ActorSystem, ask, Props } from "../../build/runtime/releases/2.1/index.js";

export const QUIET = "actors.actor.default-dispatcher.blocking-warning = off";

class Player extends Actor {
  constructor(done) {
    super();
    this.done = done;
  }
  receive(left) {
    if (left === 0) this.done();
    else this.sender.tell(left - 1, this.self);
  }
}

class Counter extends Player {
  count = 0;
  receive(total) {
    if (++this.count === total) this.done();
  }
}

class Echo extends Actor {
  receive(message) {
    this.sender.tell(message);
  }
}

export function evenkeel() {
  const system = ActorSystem.create("bench", QUIET);
  const start = (...args) => system.actorOf(Props.create(...args));
  return {
    pingPong: (count) =>
      new Promise((done) => start(Player, done).tell(count, start(Player, done))),
    counting: (count) =>
      new Promise((done) => {
        const counter = start(Counter, done);
        for (let sent = 0; sent < count; sent++) counter.tell(count);
      }),
    async ask(count) {
      const echo = start(Echo);
      for (let sent = 0; sent < count; sent++) await ask(echo, sent, 60_000);
    },
    // Actors start in order, so the last one's answer shows that all have.
    spawn(count) {
      for (let made = 1; made < count; made++) start(Echo);
      return ask(start(Echo), 0, 60_000);
    },
    close: () => system.terminate(),
  };
}

export function nactActors() {
  const system = nact.start();
  // The names that nact makes up collide within 100,000 actors.
  let named = 0;
  const start = (receive) => nact.spawn(system, receive, `actor-${named++}`);
  const echo = () => start((state, { sender }) => nact.dispatch(sender, 0));
  const query = (actor) => nact.query(actor, (sender) => ({ sender }), 60_000);
  return {
    pingPong: (count) =>
      new Promise((done) => {
        const play = (state, { left, sender }, { self }) =>
          left === 0 ? done() : nact.dispatch(sender, { left: left - 1, sender: self });
        nact.dispatch(start(play), { left: count, sender: start(play) });
      }),
    counting: (count) =>
      new Promise((done) => {
        const counter = start((seen = 0) => (seen + 1 === count ? done() : seen + 1));
        for (let sent = 0; sent < count; sent++) nact.dispatch(counter, count);
      }),
    async ask(count) {
      const actor = echo();
      for (let sent = 0; sent < count; sent++) await query(actor);
    },
    spawn(count) {
      for (let made = 1; made < count; made++) echo();
      return query(echo());
    },
    close: () => nact.stop(system),
  };
}

/** xstate has no `ask`, so a request carries its resolver, and has a timeout as the others do. */
function xstateWith(logicOf, counterOf) {
  const start = (logic) => createActor(logic).start();
  const kept = [];
  return {
    pingPong: (count) =>
      new Promise((done) => {
        const player = logicOf(({ left, sender }, self) =>
          left === 0 ? done() : sender.send({ type: "message", left: left - 1, sender: self }),
        );
        start(player).send({ type: "message", left: count, sender: start(player) });
      }),
    counting: (count) =>
      new Promise((done) => {
        const counter = start(counterOf((seen) => (seen + 1 === count ? done() : seen + 1)));
        for (let sent = 0; sent < count; sent++) counter.send({ type: "message" });
      }),
    async ask(count) {
      const echo = start(logicOf(({ reply }) => reply(0)));
      const request = (resolve, reject) => {
        const timer = setTimeout(() => reject(new Error("No reply")), 60_000);
        echo.send({ type: "message", reply: (value) => resolve(clearTimeout(timer) ?? value) });
      };
      for (let sent = 0; sent < count; sent++) await new Promise(request);
    },
    spawn(count) {
      const idle = logicOf(() => {});
      for (let made = 0; made < count; made++) kept.push(start(idle));
    },
    close: () => kept.splice(0),
  };
}

export function xstateMachines() {
  const machine = (actions) =>
    createMachine({ context: { seen: 0 }, on: { message: { actions } } });
  return xstateWith(
    (handle) => machine(({ event, self }) => handle(event, self)),
    (next) => machine(assign({ seen: ({ context }) => next(context.seen) })),
  );
}

/** The lightest actors that xstate has: bare callbacks and reducers. */
export function xstateCallbacks() {
  return xstateWith(
    (handle) => fromCallback(({ receive, self }) => receive((event) => handle(event, self))),
    (next) => fromTransition(next, 0),
  );
}
