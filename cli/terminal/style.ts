import { isatty } from "node:tty";
import picocolors from "picocolors";

export type Colors = ReturnType<typeof picocolors.createColors>;

export type Tone = "red" | "yellow" | "green" | "dim";

export interface Style {
  readonly colors: Colors;
  /** The columns that findings and paragraphs are laid out in. */
  readonly width: number;
  /** The columns of a verdict or a message. A pipe has no limit, so that each can be searched for. */
  readonly lineWidth: number;
}

export interface Stream {
  readonly fd: number;
  readonly columns?: number;
}

/** Longer lines of prose are hard to read, however wide the terminal is. */
const MAX_WIDTH = 100;

export function styleOf(stream: Stream): Style {
  const lineWidth = stream.columns || Infinity;
  return { colors: colorsFor(stream), width: Math.min(lineWidth, MAX_WIDTH), lineWidth };
}

/** Colours for a terminal only, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. */
export function colorsFor(stream: Stream): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = Boolean(FORCE_COLOR) && FORCE_COLOR !== "0";
  // Left to decide for itself, picocolors colours a pipe whenever `CI` is set.
  const isTerminal = isatty(stream.fd) && TERM !== "dumb";
  return picocolors.createColors(!NO_COLOR && (isForced || isTerminal));
}

/**
 * Breaks text at spaces into lines of at most `width` columns, where its words allow. Code in
 * backticks stays on one line if it fits on one, so that it can be copied.
 */
export function wrap(text: string, width: number): string[] {
  const phrases = text.match(/(?:`[^`]*`|[^ ])+/g) ?? [""];
  const words = phrases.flatMap((phrase) => (phrase.length > width ? phrase.split(" ") : phrase));
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}
