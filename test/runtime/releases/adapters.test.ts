import { expect, test } from "vitest";
import { outputOf } from "../support/guides.js";
import { ACTORS, compile, fixture, installRelease, node, projectWith } from "../support/project.js";

const ATTEMPT = `const attempt = (task) => {
  try { task(); console.log("no error"); } catch (error) { console.log(error.message); }
};`;

async function run(program: string, files = {}, env = {}) {
  const main = `import * as old from "${ACTORS}";
    const { Actor, actorOf, Await, registry } = old;
    const ask = (ref, message) => Await.result(ref.ask(message), 5000);
    class Echo extends Actor { receive(message) { this.self.reply(message); } }
    ${ATTEMPT} ${program}`;
  const folder = projectWith("1.3", { "main.js": main, ...files });
  const { stdout, stderr, status } = await node(folder, ["main.js"], env);
  expect(status, stderr).toBe(0);
  return stdout.trim().split("\n");
}

test("an actor of 1.3 takes messages only between its start and its stop", async () => {
  const lines = await run(`const echo = actorOf(Echo);
    attempt(() => echo.tell(1));
    console.log(echo.tryTell(1), registry.actorsFor(Echo).length);
    console.log(await ask(echo.start().start(), "up"), registry.actorsFor(Echo).length);
    attempt(() => (echo.dispatcher = old.Dispatchers.newDispatcher("late").build()));
    attempt(() => new old.Supervisor({ strategy: new old.OneForOneStrategy(), children: [echo] }));
    echo.stop();
    console.log(echo.tryTell(1), registry.actorFor(echo.uuid));
    attempt(() => echo.start());
    const small = actorOf(Echo);
    small.dispatcher = old.Dispatchers.newDispatcher("a b").setMailboxCapacity(1).build();
    small.start().tell(1);
    attempt(() => small.tell(2));`);
  expect(lines).toEqual([
    "Echo has not been started. Call start() first.",
    "false 0",
    "up 1",
    "Set the dispatcher of Echo before it starts.",
    "Echo runs already. Let the Supervisor start it.",
    "false undefined",
    "Echo has stopped, and cannot start again.",
    expect.stringMatching(/^The mailbox of .* is full/),
  ]);
});

test("a linked actor restarts with its supervisor, and a ring of links comes to rest", async () => {
  const lines = await run(`class Member extends Actor {
      receive(message) {
        if (message === "fail") throw new Error("Broken");
        this.self.link(message);
        this.self.reply("linked");
      }
      postRestart() { console.log(this.self.id, "restarted"); }
    }
    const [boss, worker, left, right] = ["boss", "worker", "left", "right"].map((id) =>
      Object.assign(actorOf(Member), { id }).start());
    for (const [from, to] of [[boss, worker], [left, right], [right, left]]) await ask(from, to);
    for (const ref of [boss, left]) ref.tell("fail");`);
  expect(lines.toSorted()).toEqual(["boss restarted", "left restarted", "worker restarted"]);
});

test("ACTORS_CONFIG names the file, whose old keys and values take effect", async () => {
  const files = {
    "application.conf": "actors.loglevel = nonsense",
    "other.conf": `actors { time-unit = minutes, output.config.source = on, remote.layer = nats
      actor.default-dispatcher.type = CallingThread }, shop.patience = 2`,
  };
  const program = `actorOf(class extends Actor {
      receive() { console.log("inside tell", registry.actorFor(this.self.uuid) === this.self); }
    }).start().tell(1);
    console.log(old.Config.load().getConfig("shop").getDuration("patience").toString());`;
  const lines = await run(program, files, { ACTORS_CONFIG: "other.conf" });
  expect(lines.join("\n")).toContain('"transport": "nats"');
  expect(lines.slice(-2)).toEqual(["inside tell true", "2m"]);
});

test("a wrong value under an old key is named by file and line", async () => {
  const lines = await run("attempt(() => actorOf(Echo));", {
    "actors.conf": "\nactors.actor.throughput = many",
  });
  expect(lines).toEqual([expect.stringMatching(/actors\.conf:2: .*throughput must be a number/)]);
});

test("the probe of 1.3 needs no system", async () => {
  const lines = await run(`const probe = new (await import("${ACTORS}/testkit")).TestProbe();
    const echo = actorOf(Echo).start();
    echo.tell("ping", probe.ref);
    console.log(await probe.expectMsg("ping"), probe.sender === echo);`);
  expect(lines).toEqual(["ping true"]);
});

const KEPT = /^(Await|Future|LogEvent|OneForOneStrategy|seconds)$/;
const TAKEN = /^(Actor|ActorRef|Scheduler|EventHandler|Config|Ref)$/;

/** Points each import at the kit, under the name that the file already uses. */
function ontoKit(source: string) {
  const imports = /import (type )?\{([^}]*)\} from "@evenkeel\/actors(?:\/stm)?";/g;
  return source.replaceAll(imports, (_, type = "", list) =>
    [...list.matchAll(/(type )?(\w+)/g)]
      .map(([, own = type, name]) => {
        const old = name === "atomic" ? "oldAtomic" : name.replace(TAKEN, "Old$1");
        const entry = KEPT.test(name) ? ACTORS : `${ACTORS}/migration`;
        return `import { ${own}${old} as ${name} } from "${entry}";`;
      })
      .join("\n"),
  );
}

test("an application of 1.3 moves onto the kit by renaming, and prints the same", async () => {
  const files = fixture("actors/1.3/warehouse");
  const renamed = Object.entries(files).map(([name, text]) => [name, ontoKit(String(text))]);
  const folder = projectWith("2.0", Object.fromEntries(renamed));
  expect(await compile(folder)).toEqual([]);
  expect(await outputOf(folder, "out/main.js")).toBe(String(files["output.txt"]));
});

test("old and new actors start, answer, watch and stop one another", async () => {
  const folder = projectWith("2.0", {
    "main.ts": `import { Actor, type ActorRef, ask, Await, Props, Terminated } from "${ACTORS}";
      import { actorOf, GlobalActorSystem as system, OldActor, toOldRef } from "${ACTORS}/migration";
      class Old extends OldActor<string> {
        receive(text: string) { this.self.reply("old " + text); }
      }
      class New extends Actor<string> {
        receive(text: string) { this.sender.tell("new " + text, this.self); }
      }
      class Watcher extends Actor<string | Terminated> {
        constructor(private readonly other: ActorRef<string>) {
          super();
          this.context.watch(other).tell("hello", this.self);
        }
        receive(message: string | Terminated) {
          if (message instanceof Terminated) return console.log(message.actor === this.other);
          console.log(message, this.sender === this.other);
          this.context.stop(this.other);
        }
      }
      for (const future of [
        ask(system.actorOf(Props.create(Old)), "1", 5000),
        actorOf(New).start().ask("2"),
        toOldRef(system.actorOf(Props.create(New))).ask("3"),
      ]) console.log(await Await.result(future, 5000));
      system.actorOf(Props.create(Watcher, actorOf(Old).start()));`,
  });
  expect(await compile(folder)).toEqual([]);
  expect(await outputOf(folder, "out/main.js")).toBe("old 1\nnew 2\nnew 3\nold hello true\ntrue\n");
});

test("two releases that meet in one system are refused with both versions", async () => {
  const folder = projectWith("2.1", {
    "main.js": `import * as v21 from "${ACTORS}";
      import * as v20 from "v20";
      import * as v13 from "v13";
      ${ATTEMPT}
      const [A13, A20, A21] = [v13, v20, v21].map(({ Actor }) => class extends Actor { receive() {} });
      const [s20, s21] = [v20.ActorSystem.create(), v21.ActorSystem.create("a", {}, {
        loggers: [({ cause }) => console.log(cause.message)] })];
      const ref = v13.actorOf(A13).start();
      attempt(() => v21.Props.create(A13));
      attempt(() => v13.actorOf(A21));
      attempt(() => s21.actorOf(v20.Props.create(A20)));
      attempt(() => s20.stop(ref));
      attempt(() => ref.tell(1, s20.deadLetters));
      attempt(() => v20.Await.result(v13.spawn(() => 1), 1));
      s21.actorOf(v21.Props.from(() => new A13()));`,
  });
  installRelease(folder, "1.3", "v13");
  installRelease(folder, "2.0", "v20");
  const { stdout } = await node(folder, ["main.js"]);
  const pairs = [...stdout.matchAll(/actors (\S+)\.0, but is used with (\S+)\.0\./g)];
  expect(pairs.map(([, guest, host]) => `${guest} in ${host}`)).toEqual([
    "1.3 in 2.1",
    "2.1 in 1.3",
    "2.0 in 2.1",
    "1.3 in 2.0",
    "2.0 in 1.3",
    "1.3 in 2.0",
    "1.3 in 2.1",
  ]);
});
