// Holds the resolver to Node's, on generated `exports` and `imports` maps.

import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { type Package, openPublished } from "../../base/packages/package.js";
import { type Loader, locateEntry, resolve } from "../../checker/2-packaging/loading/resolve.js";
import { PLATFORMS } from "../../checker/entries/platforms.js";
import { MODES } from "../../checker/entries/requests.js";
import { prefixed, writeFiles } from "./files.js";
import { ASKER, AS_OLDER_NODE, askNode } from "./real-node.js";

const FILES = ["a.js", "b.js", "a b.js", "x/a.js", "x/b.js", "x/index.js", "a/a.js", "x/x/a.js"];
const often = <T>(weight: number, arbitrary: fc.Arbitrary<T>) => ({ weight, arbitrary });
const words = (text: string) => fc.constantFrom(...text.trim().split(/\s+/));

const leaf = fc.oneof(
  often(10, words("./a.js ./b.js ./x/a.js ./x/*.js ./x/* ./*.js ./* ./*/*.js")),
  often(3, words("./gone.js ./a ./x ./x/ ./ ./a.js/ ./x//a.js ./a%20b.js ./%61.js ./x%2fa.js")),
  often(2, words(String.raw`./a.js?v ./a.js#v ./x\a.js ./x%5ca.js ./%.js`)),
  often(2, words("a.js ../a.js /a.js ./x/../a.js ././a.js ./x/%2e%2E/a.js node:fs #a . ..")),
  often(1, words("./node_modules/a.js ./NODE_MODULES/a.js ./%6eode_modules/a.js")),
  often(2, words("dep dep/a.js dep/*.js dep/* dep/a dep/x fs")),
  often(3, fc.constant(null)),
  often(1, fc.constantFrom(false, 1, "")),
);

const condition = fc.oneof(
  often(30, words("import require node default module-sync node-addons browser types")),
  often(1, words("0 1.5 01 -1 ./a")),
);

const record = (key: fc.Arbitrary<string>, value: fc.Arbitrary<unknown>, minLength: number) =>
  fc.array(fc.tuple(key, value), { minLength, maxLength: 4 }).map(Object.fromEntries);

const target = (depth: number): fc.Arbitrary<unknown> =>
  depth === 0
    ? leaf
    : fc.oneof(
        often(3, leaf),
        often(3, record(condition, target(depth - 1), 0)),
        often(1, fc.array(target(depth - 1), { maxLength: 3 })),
      );

const KEYS = "a a.js * *.js x/* x/*.js x/a* x/ x/a.js */a.js */* a*a".split(" ");
const ASKED = [
  ..."a b a.js aa x x/ x/a x/a.js x/b.js x/x/a.js a/a.js * x/* x/../a.js x//a.js".split(" "),
  ..."a%20b.js x%2fa.js node_modules/a.js".split(" "),
];

const keyed = (prefix: string, ...others: string[]) =>
  fc.oneof(
    often(30, fc.constantFrom(...KEYS.map((key) => prefix + key))),
    often(10, fc.constant(prefix === "#" ? "#a" : ".")),
    often(1, fc.constantFrom(...others)),
  );

/** Versions of Node differ on `"exports": false`. */
const isMap = (value: unknown) => typeof value === "string" || typeof value === "object";

const maps = fc.record({
  exports: fc.oneof(
    often(4, record(keyed("./", "./", "import", "a"), target(3), 1)),
    often(1, target(3).filter(isMap)),
  ),
  imports: record(keyed("#", "#", "a"), target(3), 1),
});

const WAYS = PLATFORMS.filter(({ versions }) => versions).flatMap((platform) =>
  MODES.map((mode) => ({ platform, mode, flags: platform.name === "node" ? [] : AS_OLDER_NODE })),
);

/** What each side makes of each specifier: a file, a built-in module, or `refused`. */
export async function resolveBothWays(folder: string, settings: { seed: number; numRuns: number }) {
  const questions = writePackages(folder, fc.sample(maps, settings));
  const dependency = openPublished(path.join(folder, "node_modules/dep"), "dep");
  const results = WAYS.map(async (way) => {
    const answers = await askNode(folder, "resolve", way, questions);
    return questions.map(({ subject, map, from, specifier }, index) => ({
      map,
      from,
      specifier,
      way: `${way.platform.name} ${way.mode}`,
      node: outcomeOf(answers[index].file),
      ours: ourAnswer(subject, dependency, specifier, way),
    }));
  });
  return (await Promise.all(results)).flat();
}

function writePackages(folder: string, manifests: { exports: unknown; imports: unknown }[]) {
  const files = Object.fromEntries(FILES.map((file) => [file, ""]));
  const dependency = { ...files, "package.json": '{"name":"dep","version":"1.0.0","main":"b.js"}' };
  writeFiles(folder, { ...ASKER, ...prefixed("node_modules/dep/", dependency) });
  return manifests.flatMap(({ exports, imports }, index) => {
    const name = `lib-${index}`;
    const root = path.join(folder, "node_modules", name);
    const manifest = JSON.stringify({ name, version: "1.0.0", exports, imports });
    writeFiles(root, { ...files, ...ASKER, "package.json": manifest });
    const subject = openPublished(root, name);
    const outer = [name, ...ASKED.map((each) => `${name}/${each}`)];
    return [
      ...outer.map((specifier) => ({ subject, map: exports, from: folder, specifier })),
      ...ASKED.map((each) => ({ subject, map: imports, from: root, specifier: `#${each}` })),
    ];
  });
}

/** `import.meta.resolve` also answers with paths at which there is no file. */
function outcomeOf(file: string | undefined) {
  if (file?.replace("node:", "") === "fs") return "built-in";
  const isFile = file && fs.existsSync(file) && fs.statSync(file).isFile();
  return isFile ? path.normalize(file) : "refused";
}

function ourAnswer(subject: Package, dependency: Package, specifier: string, loader: Loader) {
  const first = resolve(subject, "ask.mjs", specifier, loader);
  if (first.is === "builtin") return "built-in";
  const isDependency = first.is === "package" && first.name === "dep";
  const found = isDependency ? locateEntry(dependency, first, loader) : first;
  if (found.is === "elsewhere") return "unknown";
  const { root } = isDependency ? dependency : subject;
  return found.is === "file" ? path.join(root, found.file) : "refused";
}
