import { LogEvent, type Logger, type LogLevel } from "../../model/logging.js";
import type { ActorRef } from "../../model/ref.js";
import type { EventStream } from "../../model/system.js";
import { show } from "../values.js";

export const LEVELS = ["off", "error", "warning", "info", "debug"] as const;

export class Log implements Logger {
  constructor(
    private readonly stream: EventStream,
    private readonly source: string | ActorRef,
  ) {}

  isEnabled(level: LogLevel): boolean {
    return LEVELS.indexOf(level) <= LEVELS.indexOf(this.stream.logLevel);
  }

  debug(template: string, ...args: unknown[]): void {
    this.write("debug", undefined, template, args);
  }

  info(template: string, ...args: unknown[]): void {
    this.write("info", undefined, template, args);
  }

  warning(template: string, ...args: unknown[]): void {
    this.write("warning", undefined, template, args);
  }

  error(first: unknown, ...rest: unknown[]): void {
    if (typeof first === "string") this.write("error", undefined, first, rest);
    else this.write("error", first, rest[0] ?? "", rest.slice(1));
  }

  private write(
    level: LogLevel,
    cause: unknown,
    template: unknown,
    args: readonly unknown[],
  ): void {
    if (!this.isEnabled(level)) return;
    let used = 0;
    const filled = show(template).replaceAll("{}", (hole) =>
      used < args.length ? show(args[used++]) : hole,
    );
    const message = [filled, ...args.slice(used).map(show)].join(" ");
    const source = typeof this.source === "string" ? this.source : this.source.path.toString();
    this.stream.publish(new LogEvent(level, source, message, cause));
  }
}
