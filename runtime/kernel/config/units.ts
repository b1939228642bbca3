import { Duration } from "../../model/duration.js";

const DECIMAL = ["kilo", "mega", "giga", "tera", "peta", "exa", "zetta", "yotta"];
const BINARY = ["kibi", "mebi", "gibi", "tebi", "pebi", "exbi", "zebi", "yobi"];

const BYTE_UNITS = new Map<string, number>([
  ...named(1, ["", "B", "b", "byte", "bytes"]),
  ...DECIMAL.flatMap((prefix, index) => {
    const letter = index === 0 ? "k" : prefix.charAt(0).toUpperCase();
    return named(1000 ** (index + 1), [`${letter}B`, `${prefix}byte`, `${prefix}bytes`]);
  }),
  ...BINARY.flatMap((prefix, index) => {
    const letter = prefix.charAt(0).toUpperCase();
    const short = [letter, letter.toLowerCase(), `${letter}i`, `${letter}iB`];
    return named(1024 ** (index + 1), [...short, `${prefix}byte`, `${prefix}bytes`]);
  }),
]);

export function readNumber(text: string): number | undefined {
  return /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

export function readBoolean(text: string): boolean | undefined {
  if (["true", "yes", "on"].includes(text)) return true;
  return ["false", "no", "off"].includes(text) ? false : undefined;
}

export function readDuration(text: string): Duration | undefined {
  try {
    return Duration.parse(text);
  } catch {
    return undefined;
  }
}

export function readBytes(text: string): number | undefined {
  const [, amount, unit] = /^(\d+(?:\.\d+)?(?:e\+?\d+)?)\s*([a-z]*)$/i.exec(text.trim()) ?? [];
  const size = unit === undefined ? undefined : BYTE_UNITS.get(unit);
  return size && Math.floor(Number(amount) * size);
}

function named(size: number, names: readonly string[]): [string, number][] {
  return names.map((name) => [name, size]);
}
