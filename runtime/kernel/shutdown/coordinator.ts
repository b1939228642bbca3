import { TimeoutError } from "../../model/errors.js";
import type { Cancellable } from "../../model/system.js";
import { settlesWithin } from "../clock.js";
import type { System } from "../system.js";
import { asTermination, mustAwait } from "../termination.js";
import { toError } from "../values.js";
import { type Phase, readPhases } from "./phases.js";

interface Task {
  readonly name: string;
  readonly run: () => unknown;
}

const coordinators = new WeakMap<System, Coordinator>();

export function shutdownOf(system: System): Coordinator {
  if (system.host) throw new Error("Coordinated shutdown is used from the main thread only.");
  const coordinator = coordinators.get(system) ?? new Coordinator(system);
  coordinators.set(system, coordinator);
  return coordinator;
}

/** The implementation of `CoordinatedShutdown`. */
export class Coordinator {
  reason: string | undefined;
  private readonly phases: readonly Phase[];
  /** The tasks of the phases that have not begun. */
  private readonly pending: Map<string, Set<Task>>;
  private progress: Promise<void> | undefined;

  constructor(private readonly system: System) {
    this.phases = readPhases(system.config);
    this.pending = new Map(this.phases.map(({ name }) => [name, new Set()]));
    system.termination.before.push(() => this.runPhases("terminate").catch(() => undefined));
    if (system.config.getBoolean("actors.coordinated-shutdown.run-on-sigterm")) this.listen();
  }

  addTask(phase: string, name: string, run: () => unknown): Cancellable {
    if (typeof run !== "function") {
      throw new TypeError("addTask takes a phase, a name and a function.");
    }
    const tasks = this.pending.get(phase);
    if (!tasks) {
      const names = this.phases.map((each) => each.name);
      throw new Error(
        names.includes(phase)
          ? `It is too late for the task "${name}": the shutdown phase "${phase}" has begun.`
          : `There is no shutdown phase "${phase}". The phases are ${names.join(", ")}.`,
      );
    }
    const task = { name, run };
    tasks.add(task);
    return {
      get isCancelled() {
        return !tasks.has(task);
      },
      cancel: () => this.pending.has(phase) && tasks.delete(task),
    };
  }

  run(reason: string = "run"): Promise<void> {
    return asTermination(this.runPhases(reason).then(() => this.system.terminate()));
  }

  private runPhases(reason: string): Promise<void> {
    this.reason ??= reason;
    return (this.progress ??= Promise.resolve().then(async () => {
      for (const phase of this.phases) await this.runPhase(phase);
    }));
  }

  private async runPhase(phase: Phase): Promise<void> {
    const tasks = [...(this.pending.get(phase.name) ?? [])];
    this.pending.delete(phase.name);
    if (!phase.isEnabled || tasks.length === 0) return;
    const failures = await failuresOf(tasks, phase);
    const outcome = phase.recovers ? "goes on" : "ends here";
    for (const failure of failures) this.system.log.error(failure, "The shutdown {}", outcome);
    if (failures[0] && !phase.recovers) throw failures[0];
  }

  /** A listener takes away Node's own reaction to the signal, so the last one has to exit. */
  private listen(): void {
    const exit = (code: number): void => {
      process.off("SIGTERM", onSignal);
      if (process.listenerCount("SIGTERM") === 0) process.exit(code);
    };
    let isSignalled = false;
    const onSignal = (): void => {
      isSignalled = true;
      this.run("SIGTERM").then(
        () => exit(0),
        () => exit(1),
      );
    };
    process.on("SIGTERM", onSignal);
    this.system.registerOnTermination(() => isSignalled || process.off("SIGTERM", onSignal));
  }
}

async function failuresOf(tasks: readonly Task[], { name, timeout }: Phase): Promise<Error[]> {
  const failures: Error[] = [];
  const running = new Set(tasks);
  const subject = (task: Task): string => `The task "${task.name}" of the phase "${name}"`;
  const finish = async (task: Task): Promise<void> => {
    try {
      const result = task.run();
      if (mustAwait(result)) await result;
    } catch (cause) {
      failures.push(new Error(`${subject(task)} failed: ${toError(cause).message}`, { cause }));
    }
    running.delete(task);
  };
  await settlesWithin(timeout, Promise.all(tasks.map(finish)));
  const late = [...running].map(
    (task) => new TimeoutError(`${subject(task)} did not finish within ${timeout} ms.`),
  );
  return [...failures, ...late];
}
