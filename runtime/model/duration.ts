/** A {@link Duration}, or plain milliseconds. */
export type DurationLike = Duration | number;

const UNITS: readonly (readonly [number, string, ...string[]])[] = [
  [86_400_000, "d", "day", "days"],
  [3_600_000, "h", "hour", "hours"],
  [60_000, "m", "minute", "minutes"],
  [1000, "s", "second", "seconds"],
  [1, "ms", "milli", "millis", "millisecond", "milliseconds", ""],
  [1e-3, "us", "micro", "micros", "microsecond", "microseconds"],
  [1e-6, "ns", "nano", "nanos", "nanosecond", "nanoseconds"],
];

/** A length of time. */
export class Duration {
  static readonly zero: Duration = new Duration(0);
  static readonly infinite: Duration = new Duration(Infinity);
  private readonly milliseconds: number;

  private constructor(milliseconds: number) {
    this.milliseconds = milliseconds;
  }

  /** Takes a duration or plain milliseconds. */
  static from(value: DurationLike): Duration {
    return new Duration(toMillis(value));
  }

  /** Reads text such as `5s` or `1.5 minutes`. A bare number is milliseconds. */
  static parse(text: string): Duration {
    if (text.trim() === "infinite") return Duration.infinite;
    const [, amount, unit] = /^(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)\s*([a-z]*)$/.exec(text.trim()) ?? [];
    const size = UNITS.find(([, ...names]) => unit !== undefined && names.includes(unit))?.[0];
    if (size === undefined) {
      throw new RangeError(`${JSON.stringify(text)} is not a duration such as 500ms, 5s or 2m.`);
    }
    return new Duration(Number(amount) * size);
  }

  toMillis(): number {
    return this.milliseconds;
  }

  toSeconds(): number {
    return this.milliseconds / 1000;
  }

  plus(other: DurationLike): Duration {
    return millis(this.milliseconds + toMillis(other));
  }

  minus(other: DurationLike): Duration {
    return millis(this.milliseconds - toMillis(other));
  }

  times(factor: number): Duration {
    return millis(this.milliseconds * factor);
  }

  /** The deadline that lies this far ahead. */
  fromNow(): Deadline {
    return Deadline.after(this);
  }

  /** The text that {@link Duration.parse} reads, in the largest unit that fits exactly. */
  toString(): string {
    if (this.milliseconds === Infinity) return "infinite";
    const unit = UNITS.find(([size]) => size >= 1 && this.milliseconds % size === 0);
    if (!unit || this.milliseconds === 0) return `${this.milliseconds}ms`;
    return `${this.milliseconds / unit[0]}${unit[1]}`;
  }
}

/** A moment on a clock that changes to the time of day do not move. */
export class Deadline {
  private readonly time: number;

  private constructor(time: number) {
    this.time = time;
  }

  static after(duration: DurationLike): Deadline {
    return new Deadline(monotonicTime() + toMillis(duration));
  }

  /** Negative once the deadline has passed. */
  timeLeft(): Duration {
    return millis(this.time - monotonicTime());
  }

  hasTimeLeft(): boolean {
    return this.time > monotonicTime();
  }

  isOverdue(): boolean {
    return !this.hasTimeLeft();
  }
}

/** So many milliseconds. */
export function millis(amount: number): Duration {
  return Duration.from(amount);
}

/** So many seconds. */
export function seconds(amount: number): Duration {
  return millis(amount * 1000);
}

/** So many minutes. */
export function minutes(amount: number): Duration {
  return millis(amount * 60_000);
}

/** So many hours. */
export function hours(amount: number): Duration {
  return millis(amount * 3_600_000);
}

/** So many days. */
export function days(amount: number): Duration {
  return millis(amount * 86_400_000);
}

export function toMillis(value: DurationLike): number {
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  if (typeof value === "object" && typeof value?.toMillis === "function") return value.toMillis();
  throw new TypeError(`Expected a duration or a number of milliseconds, but got ${String(value)}.`);
}

/** Comparable between threads, since a deadline may be sent to one. */
function monotonicTime(): number {
  return performance.timeOrigin + performance.now();
}
