export type LogLevel = "error" | "warning" | "info" | "debug";

/** One entry of the log. It is also published on the event stream. */
export class LogEvent {
  /** Milliseconds since 1970. */
  readonly timestamp: number = Date.now();

  constructor(
    readonly level: LogLevel,
    readonly source: string,
    readonly message: string,
    readonly cause?: unknown,
  ) {}
}

/** Writes the log somewhere. */
export type LogHandler = (event: LogEvent) => void;

/**
 * Each `{}` in a template is filled with the next argument, and only if the level is on.
 *
 * @sealed
 */
export interface Logger {
  isEnabled(level: LogLevel): boolean;
  debug(template: string, ...args: unknown[]): void;
  info(template: string, ...args: unknown[]): void;
  warning(template: string, ...args: unknown[]): void;
  error(template: string, ...args: unknown[]): void;
  error(cause: unknown, template: string, ...args: unknown[]): void;
}
