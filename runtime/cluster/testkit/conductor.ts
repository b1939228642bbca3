import { type ChildProcess, fork } from "node:child_process";
import { createInterface } from "node:readline";
import { clearTimeout } from "node:timers";
import { realTimer } from "../../kernel/clock.js";
import { moduleExport } from "../../kernel/modules.js";
import { toError } from "../../kernel/values.js";
import type { MultiNodeOptions, RoleOptions } from "../../model/cluster-testkit.js";
import { toMillis } from "../../model/duration.js";
import { Line } from "./line.js";
import type { Answer, Briefing, Call, Command } from "./protocol.js";
import { adopt, kill, Server } from "./server.js";

interface Role {
  readonly name: string;
  readonly options: RoleOptions;
  readonly line: Line;
  readonly url: string;
  child?: ChildProcess | undefined;
  /** Whether its script is running. */
  isActive: boolean;
  waiting?: { readonly barrier: string; readonly release: () => void } | undefined;
}

/** Runs the processes of one test, and does what their scripts ask. */
export class Conductor {
  private readonly server = new Server();
  private readonly roles = new Map<string, Role>();
  private readonly results: Record<string, unknown> = {};
  private readonly lingering: (() => void)[] = [];
  private isOver = false;
  private end: (failure?: Error) => void = () => {};

  /** `program` is what each process runs. It starts the system of one release. */
  constructor(
    private readonly options: MultiNodeOptions,
    private readonly program: URL,
  ) {}

  async run(): Promise<Record<string, unknown>> {
    let timer: NodeJS.Timeout | undefined;
    try {
      const limit = toMillis(this.options.timeout ?? 60_000);
      await this.server.start();
      for (const [name, options] of Object.entries(this.options.roles)) {
        const line = new Line(this.server);
        this.roles.set(name, { name, options, line, url: await line.open(), isActive: false });
      }
      await new Promise<void>((resolve, reject) => {
        this.end = (failure) => (failure ? reject(failure) : resolve());
        timer = realTimer(limit, () => this.fail(`The test took over ${limit} ms.`));
        for (const role of this.roles.values()) if (!role.options.isDeferred) this.start(role);
        this.advance();
      });
      return this.results;
    } finally {
      clearTimeout(timer);
      this.isOver = true;
      await Promise.all([...this.roles.values()].map(({ child }) => kill(child)));
      for (const { line } of this.roles.values()) line.close();
      await this.server.stop();
    }
  }

  private start(role: Role): void {
    if (role.child || this.isOver) throw new Error(`The role ${role.name} is running already.`);
    const { module, exportName = "default", config = {}, output = console.log } = this.options;
    const own = {
      "actors.actor.provider": "cluster",
      "actors.remote.servers": [role.url],
      "actors.cluster.node-name": role.name,
    };
    const briefing: Briefing = {
      ...moduleExport(module, exportName),
      role: role.name,
      roles: [...this.roles.keys()],
      configs: [own, role.options.config ?? {}, config],
    };
    const child = fork(this.program, [JSON.stringify(briefing)], {
      env: { ...process.env, ...role.options.env },
      execArgv: [...(role.options.execArgv ?? [])],
      serialization: "advanced",
      silent: true,
    });
    role.child = adopt(child);
    role.isActive = true;
    for (const input of [child.stdout, child.stderr]) {
      if (input) createInterface({ input }).on("line", (line) => output(`[${role.name}] ${line}`));
    }
    child.on("message", (call: Call) => void this.answer(role, child, call));
    child.on("error", (error) => this.fail(`${role.name} could not be run: ${error.message}`));
    child.on("close", (code, signal) => {
      if (role.isActive || code) this.fail(`${role.name} ended with ${signal ?? `code ${code}`}.`);
      role.child = undefined;
      this.advance();
    });
  }

  private async answer(role: Role, child: ChildProcess, { serial, command }: Call): Promise<void> {
    const answer: Answer = await this.obey(role, command).then(
      () => ({ serial }),
      (error: unknown) => ({ serial, error: toError(error).message }),
    );
    child.send(answer, () => undefined);
  }

  private async obey(caller: Role, command: Command): Promise<unknown> {
    switch (command.kind) {
      case "barrier":
        return new Promise<void>((release) => {
          caller.waiting = { barrier: command.name, release };
          this.advance();
        });
      case "finish":
        this.results[caller.name] = command.result;
        caller.isActive = false;
        return new Promise<void>((release) => {
          this.lingering.push(release);
          this.advance();
        });
      case "fail":
        return this.fail(`${caller.name} failed: ${command.reason}`);
      case "stopServer":
        return this.server.halt();
      case "startServer":
        return this.server.start();
      default:
        return this.affect(command);
    }
  }

  private affect(command: Command & { readonly role: string }): unknown {
    const role = this.roles.get(command.role);
    if (!role) throw new Error(`There is no role "${command.role}".`);
    if (command.kind === "limit") return role.line.limit(command.rate);
    if (command.kind === "start") {
      return role.isActive ? this.start(role) : kill(role.child).then(() => this.start(role));
    }
    if (!role.child) throw new Error(`The role ${role.name} is not running.`);
    if (command.kind !== "kill") {
      return role.child.kill(command.kind === "pause" ? "SIGSTOP" : "SIGCONT");
    }
    role.isActive = false;
    role.waiting = undefined;
    return kill(role.child);
  }

  /** Opens a barrier that all have come to. The end of the scripts is the last one. */
  private advance(): void {
    const all = [...this.roles.values()];
    const active = all.filter(({ isActive }) => isActive);
    if (all.every(({ child }) => !child)) return this.end();
    if (active.length === 0) {
      if (process.platform !== "win32") for (const { child } of all) child?.kill("SIGCONT");
      for (const release of this.lingering.splice(0)) release();
    }
    if (active.some(({ waiting }) => !waiting)) return;
    if (new Set(active.map(({ waiting }) => waiting?.barrier)).size > 1) {
      return this.fail("The roles wait at different barriers.");
    }
    for (const role of active) {
      role.waiting?.release();
      role.waiting = undefined;
    }
  }

  private fail(reason: string): void {
    const places = [...this.roles.values()]
      .filter(({ isActive, child }) => isActive && child)
      .map(({ name, waiting }) => `${name} ${waiting ? `waits at "${waiting.barrier}"` : "runs"}`);
    this.end(new Error(places.length > 0 ? `${reason}\n(${places.join("; ")})` : reason));
  }
}
