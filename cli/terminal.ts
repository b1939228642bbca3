import { isatty } from "node:tty";
import picocolors from "picocolors";

export const EXIT = { ok: 0, failed: 1, notDone: 2 } as const;

export type Colors = ReturnType<typeof picocolors.createColors>;

/** Colours for a terminal only, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. */
export function colorsFor(stream: { fd: number }): Colors {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isForced = Boolean(FORCE_COLOR) && FORCE_COLOR !== "0";
  // Left to decide for itself, picocolors colours a pipe whenever `CI` is set.
  const isTerminal = isatty(stream.fd) && TERM !== "dumb";
  return picocolors.createColors(!NO_COLOR && (isForced || isTerminal));
}

/** A package's text may hold control characters, which must not reach a terminal as such. */
export function printable(text: string): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replaceAll(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, escape);
}

/** GitHub's runner obeys a line that starts with `::`, however far it is indented. */
export function defused(text: string): string {
  return text.replaceAll(/^(\s*):(?=:)/gm, String.raw`$1\u003a`);
}

/** The runner also obeys `##[` anywhere in a line. In JSON, the escape means the same text. */
function withoutLegacyCommands(text: string): string {
  return text.replaceAll("##[", String.raw`##\u005b`);
}

export function print(text: string): void {
  process.stdout.write(withoutLegacyCommands(text));
}

export function printJson(value: object): void {
  print(`${JSON.stringify(value, null, 2)}\n`);
}

export function printLines(lines: readonly string[]): void {
  print(defused(`${lines.map(printable).join("\n")}\n`));
}

export function printError(message: string): void {
  const lines = defused(message.split("\n").map(printable).join("\n       "));
  process.stderr.write(
    `${colorsFor(process.stderr).red("error:")} ${withoutLegacyCommands(lines)}\n`,
  );
}

export function printWarnings(messages: readonly string[]): void {
  const label = colorsFor(process.stderr).yellow("warning:");
  for (const message of messages) {
    process.stderr.write(`${label} ${withoutLegacyCommands(printable(message))}\n`);
  }
}

/** Breaks text at spaces into lines of at most `width` columns, where its words allow. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}

/** Work that is done sooner than this shows no progress. */
const QUIET_MILLISECONDS = 700;

/** Runs `work`, and shows its steps on a terminal once it has taken a while. */
export async function withProgress<T>(
  work: (onProgress: (step: string) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const { default: createSpinner } = await import("yocto-spinner");
  const spinner = createSpinner({ stream: process.stderr, handleSignals: false });
  const timer = setTimeout(() => spinner.start(), QUIET_MILLISECONDS);
  try {
    return await work((step) => (spinner.text = printable(step)));
  } finally {
    clearTimeout(timer);
    spinner.stop();
  }
}
