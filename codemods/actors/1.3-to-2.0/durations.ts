import { type CallExpression, Node, SyntaxKind } from "ts-morph";
import type { ConfigFile, Tools } from "../../index.js";
import { configsOf, isConfigLeftAlone } from "../config-files.js";
import { fileNameOf, packageOf } from "../packages.js";
import { constantOf, memberOf, receiverOf, valueOf } from "../syntax.js";

const TIME_UNIT = "actors.time-unit";
const SUFFIXES = new Map([
  ["milliseconds", "ms"],
  ["seconds", "s"],
  ["minutes", "m"],
]);
/** The durations that the runtime reads. A dispatcher's block may be anywhere. */
const OWN_KEYS =
  /^actors\.(?:termination-timeout|test\.(?:default-timeout|expect-no-message-default))$|\.(?:blocking-warning|keep-alive-time)$/;

interface Read {
  readonly call: CallExpression;
  readonly key: string | undefined;
}

/** Gives a unit to each bare number that is read as a duration. Other numbers stay. */
export default function durations(tools: Tools): void {
  const files = [...tools.sourceFiles(), ...tools.otherFiles()];
  const reads = files
    .filter((file) => /\bget(?:Duration|Int|Number)\b/.test(file.getFullText()))
    .flatMap((file) => readsIn(file, tools));
  for (const home of new Set(tools.fileNames().map((name) => packageOf(name, tools)))) {
    const configs = configsOf(home, tools);
    if (configs.length === 0 || isConfigLeftAlone(home, tools)) continue;
    const known = new Set(
      configs.flatMap((each) => each.entries().map(({ path }) => path.join("."))),
    );
    const isOwn = ({ call }: Read): boolean => packageOf(fileNameOf(call, tools), tools) === home;
    for (const { call, key = "" } of reads.filter(isOwn)) {
      if (memberOf(call) !== "getDuration" || known.has(key) || OWN_KEYS.test(key)) continue;
      tools.report(call, "A bare number now counts milliseconds. Give this key's value a unit.");
    }
    const fallback = configs.map(suffixIn).find(Boolean) ?? "s";
    // Another package's code may read this one's config.
    const relevant = reads.filter((read) => isOwn(read) || known.has(read.key ?? ""));
    for (const config of configs) addUnits(config, suffixIn(config) ?? fallback, relevant);
  }
}

function readsIn(file: Node, tools: Tools): Read[] {
  return file.getDescendantsOfKind(SyntaxKind.CallExpression).flatMap((call) => {
    const config = receiverOf(call);
    if (!config || !/^get(?:Duration|Int|Number)$/.test(memberOf(call) ?? "")) return [];
    return config.getType().isAny() || tools.is(config, "Config") ? { call, key: keyOf(call) } : [];
  });
}

/** The path that a getter reads, from the root, through any `getConfig` before it. */
function keyOf(call: CallExpression): string | undefined {
  const [own, receiver] = [constantOf(call.getArguments()[0]), receiverOf(call)];
  if (typeof own !== "string" || !receiver) return undefined;
  const source = valueOf(receiver);
  if (!Node.isCallExpression(source) || memberOf(source) !== "getConfig") return own;
  const prefix = keyOf(source);
  return prefix && `${prefix}.${own}`;
}

function suffixIn(config: ConfigFile): string | undefined {
  const unit = config.entries().findLast(({ path }) => path.join(".") === TIME_UNIT)?.value;
  return SUFFIXES.get(unit?.replaceAll('"', "").toLowerCase() ?? "");
}

function addUnits(config: ConfigFile, suffix: string, reads: readonly Read[]): void {
  // Of several values for one key, the last one counts.
  const entries = new Map(config.entries().map((entry) => [entry.path.join("."), entry]));
  for (const [key, { path, value }] of entries) {
    const getters = reads.filter((read) => read.key === key).map(({ call }) => memberOf(call));
    if (!OWN_KEYS.test(key) && !getters.includes("getDuration")) continue;
    const [, quote = "", amount] = /^("?)(-?[\d.]+)\1$/.exec(value) ?? [];
    if (amount !== undefined && getters.every((getter) => getter === "getDuration")) {
      const mark = config.name.endsWith(".json") ? '"' : quote;
      config.set(path, mark + amount + suffix + mark);
    } else if (amount !== undefined || /^\$\{[^}]*\}$/.test(value)) {
      config.report(path, `A bare number here counted in "${suffix}". It now needs its unit.`);
    }
  }
  config.remove(TIME_UNIT.split("."));
}
