import { clearTimeout, setTimeout } from "node:timers";

/** Repeats a task, one run at a time. It uses real time, as the other nodes do. */
export class Routine {
  private timer: NodeJS.Timeout | undefined;
  private isRunning = false;
  private isDue = false;
  private isStopped = false;

  constructor(
    private readonly interval: number,
    private readonly task: () => unknown,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Runs the task now, or right after the run that is under way. */
  wake(): void {
    this.isDue = true;
    if (!this.isRunning) void this.run();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    clearTimeout(this.timer);
    await Promise.resolve();
    while (this.isDue && !this.isStopped) {
      this.isDue = false;
      try {
        await this.task();
      } catch (error) {
        this.isDue = false;
        if (!this.isStopped) this.onFailure(error);
      }
    }
    this.isRunning = false;
    if (!this.isStopped) this.timer = setTimeout(() => this.wake(), this.interval);
  }
}

/** Resolves once a condition holds or the time is up, and tells which it was. */
export async function until(condition: () => boolean, timeout: number): Promise<boolean> {
  const deadline = performance.now() + timeout;
  while (!condition()) {
    if (performance.now() >= deadline) return false;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  return true;
}
