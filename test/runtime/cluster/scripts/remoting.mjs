import {
  Cluster,
  MemberEvent,
  registerDeployableClasses,
  registerSerializer,
} from "../../../../build/runtime/releases/2.2/cluster.js";
import {
  Actor,
  ask,
  PoisonPill,
  Props,
  registerMessageClasses,
  Status,
} from "../../../../build/runtime/releases/2.2/index.js";
import { deathOf, Echo, find, gather, Keeper, PATIENCE, range, record, until } from "./support.mjs";

class Order {
  items = new Map([["tea", 2n]]);
}
registerMessageClasses({ Order });
registerSerializer("url", {
  handles: (value) => value instanceof URL,
  toBinary: (url) => Buffer.from(url.href),
  fromBinary: (bytes) => new URL(Buffer.from(bytes).toString()),
});

async function setUp(node, size = 2) {
  node.system.actorOf(Props.create(Echo), "echo");
  node.system.actorOf(Props.create(Keeper), "keeper");
  return gather(node, size);
}

export async function conversation(node) {
  const { system } = node;
  await setUp(node);
  if (node.role === "b") return;
  const [echo, keeper] = [await find(node, "b", "echo"), await find(node, "b", "keeper")];
  const echoed = (message) => ask(echo, message, PATIENCE);
  for (const number of range(20_000)) keeper.tell(number);
  const kept = await ask(keeper, "list", PATIENCE);
  const reply = await echoed({ echo, order: new Order(), url: new URL("https://example.com/a") });
  const select = (path) => system.actorSelection(path);
  const failureOf = (promise) => promise.catch((error) => `${error.name}: ${error.message}`);
  const seen = {
    kept,
    path: echo.path.toString(),
    isSameRef: reply.echo === echo,
    order: reply.order instanceof Order && reply.order.items,
    url: reply.url.pathname,
    failure: await failureOf(echoed(new Status.Failure(new RangeError("too far")))),
    wildcard: await ask(select(`${node.addressOf("b")}/user/ec*`), "hello", PATIENCE),
    noActor: await failureOf(find(node, "b", "nobody")),
    noNode: await failureOf(select("actors://test@nowhere/user/echo").resolveOne(PATIENCE)),
  };
  const death = deathOf(system, echo);
  echo.tell(PoisonPill);
  return { ...seen, isTerminated: (await death).actor === echo };
}

export async function killing(node) {
  const events = record(node.system, MemberEvent);
  const dead = record(node.system);
  const cluster = await setUp(node, 3);
  if (node.role === "leaver") return cluster.leave();
  if (node.role === "victim") return;
  await until(() => cluster.members.length === 2);
  const echo = await find(node, "victim", "echo");
  const death = deathOf(node.system, echo);
  await node.kill("victim");
  echo.tell("in flight");
  await death;
  echo.tell("after");
  const newsOf = (role) =>
    events.filter(({ member }) => member.address === node.addressOf(role)).map(({ type }) => type);
  return {
    dead: dead.map(({ message }) => message),
    victim: newsOf("victim"),
    leaver: newsOf("leaver"),
    lateWatch: (await deathOf(node.system, echo)).actor === echo,
  };
}

export async function outage(node) {
  const dead = record(node.system);
  const cluster = await setUp(node);
  if (node.role === "b") return;
  const [echo, keeper] = [await find(node, "b", "echo"), await find(node, "b", "keeper")];
  const before = cluster.members.map(({ id }) => id);
  const death = deathOf(node.system, echo);
  await node.blackhole("b");
  for (const number of range(100)) keeper.tell(number);
  await node.stopServer();
  await until(() => !cluster.isReady);
  keeper.tell("while down");
  node.system.stop(echo);
  await node.passThrough("b");
  await node.startServer();
  await cluster.whenReady(PATIENCE);
  keeper.tell(100);
  await death;
  return {
    kept: await ask(keeper, "list", PATIENCE),
    dead: dead.map(({ message }) => message),
    members: [before, cluster.members.map(({ id }) => id)],
  };
}

export async function congestion(node) {
  const dead = record(node.system);
  await setUp(node);
  if (node.role === "b") return;
  const keeper = await find(node, "b", "keeper");
  await node.throttle("b", 100_000);
  const start = performance.now();
  for (const number of range(200)) keeper.tell({ number, text: "x".repeat(1000) });
  const dropped = dead.map(({ message }) => message.number);
  const kept = await until(async () => {
    const count = dead.length;
    keeper.tell({ number: -1, text: "x".repeat(1000) });
    return dead.length === count;
  }).then(() => ask(keeper, "list", PATIENCE));
  return { kept: kept.map(({ number }) => number), dropped, time: performance.now() - start };
}

class Guest extends Actor {
  count = 0;
  constructor(greeting) {
    super();
    this.greeting = greeting;
  }
  receive(message) {
    if (message === "crash") throw new Error("x".repeat(2_000_000));
    const { address } = Cluster.get(this.context.system);
    this.sender.tell(`${this.greeting} ${++this.count} from ${address}`);
  }
}
class Intruder extends Guest {}
registerDeployableClasses({ Guest, Intruder });

export async function deployment(node) {
  const { system } = node;
  const dead = record(system);
  const cluster = await setUp(node, 3);
  if (node.role === "host") await node.barrier("used");
  if (node.role !== "a") return node.role === "host" ? cluster.leave() : undefined;
  const guest = system.actorOf(Props.create(Guest, "hello"), "guest");
  const replies = [await ask(guest, "greet", PATIENCE), await ask(guest, "greet", PATIENCE)];
  guest.tell("crash");
  replies.push(await ask(system.actorSelection("/user/guest"), "greet", PATIENCE));
  for (const [type, name] of [
    [Intruder, "intruder"],
    [Guest, "unwelcome"],
  ]) {
    const refused = system.actorOf(Props.create(type), name);
    refused.tell(name);
    await deathOf(system, refused);
    await until(() => dead.some(({ message }) => message === name));
  }
  await node.barrier("used");
  await deathOf(system, guest);
  return replies;
}

export async function throwing(node) {
  if (node.role === "b") throw new Error("on purpose");
  await node.barrier("never");
}

export function astray(node) {
  console.log(`${process.env.WORD} ${node.system.config.getString("word")}`);
  return node.barrier(node.role);
}
