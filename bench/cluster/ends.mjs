// Both ways carry the same objects. Raw NATS has them as JSON, with a callback for a subscriber.

import { connect } from "@nats-io/transport-node";
import { Cluster } from "../../build/runtime/releases/2.2/cluster.js";
import { Actor, ActorSystem, Props } from "../../build/runtime/releases/2.2/index.js";

const TEXT = "x".repeat(1000);

export const MESSAGES = {
  small: (serial, isLast) => ({ type: "reading", serial, isLast }),
  large: (serial, isLast) => ({ type: "reading", serial, isLast, text: TEXT }),
};

class Handler extends Actor {
  constructor(handle) {
    super();
    this.handle = handle;
  }
  receive(message) {
    this.handle(message, this.sender);
  }
}

function counter(answer) {
  let count = 0;
  return ({ isLast }, sender) => {
    count++;
    if (!isLast) return;
    answer(count, sender);
    count = 0;
  };
}

export async function startEnd(url, name) {
  const raw = await connect({ servers: url });
  const system = ActorSystem.create("bench", {
    "actors.loglevel": "error",
    "actors.actor.provider": "cluster",
    "actors.remote.servers": [url],
    "actors.cluster.node-name": name,
  });
  let onAnswer;
  const handlerOf = (answer) => (name === "receiver" ? counter(answer) : (n) => onAnswer(n));
  const onRaw = handlerOf((count) => raw.publish("sender", JSON.stringify(count)));
  const onTell = handlerOf((count, sender) => sender.tell(count));
  raw.subscribe(name, { callback: (_, message) => onRaw(message.json()) });
  const self = system.actorOf(Props.create(Handler, onTell), "end");
  await Promise.all([raw.flush(), Cluster.get(system).whenReady()]);
  const wayOf = (send) => ({
    send,
    finish: (message) => new Promise((resolve) => ((onAnswer = resolve), send(message))),
  });
  return {
    async ways() {
      const far = await system.actorSelection("actors://bench@receiver/user/end").resolveOne(5000);
      return {
        raw: wayOf((message) => raw.publish("receiver", JSON.stringify(message))),
        tell: wayOf((message) => far.tell(message, self)),
      };
    },
    close: () => Promise.all([raw.close(), system.terminate()]),
  };
}
