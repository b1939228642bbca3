// Packs each folder of runtime/releases/ as a tarball in dist/releases/, from the compiled build/.
// The same sources give the same bytes. docs/actors/kernel.md describes release.json.

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { gzipSync } from "node:zlib";
import semver from "semver";
import { Header } from "tar";

const root = path.dirname(import.meta.dirname);
const compiled = path.join(root, "build");
const read = (...parts) => fs.readFileSync(path.join(...parts), "utf8");

export function packReleases() {
  fs.mkdirSync(path.join(root, "dist/releases"), { recursive: true });
  for (const { folder, release, tarball } of releases()) {
    fs.writeFileSync(tarball, archive(filesOf(folder, release)));
  }
}

/** Each release, oldest first, with the places of its tarball and of its frozen report. */
export function releases() {
  const all = fs.readdirSync(path.join(root, "runtime/releases")).map((folder) => {
    const release = JSON.parse(read(root, "runtime/releases", folder, "release.json"));
    const { version } = release.package;
    const tarball = path.join(root, `dist/releases/evenkeel-actors-${version}.tgz`);
    return { folder, release, version, tarball, frozen: path.join(root, "runtime/api", version) };
  });
  return all.toSorted((a, b) => semver.compare(a.version, b.version));
}

function filesOf(folder, release) {
  const entries = release.entries.map((entry) => [
    entry,
    `releases/${folder}/${entry.slice(2) || "index"}`,
  ]);
  const stems = entries.map(([, stem]) => stem);
  return new Map([
    ["package.json", json(manifestOf(release, entries))],
    ["LICENSE", read(root, "LICENSE")],
    ...codeOf(stems, release.package),
    ...declarationsOf(stems),
    ...piscina(),
    ...reportsBefore(release.package.version),
    ...pagesOf(release.pages),
  ]);
}

function manifestOf(release, entries) {
  const target = (stem, letter) => ({
    types: `./dist/${stem}.d.${letter}ts`,
    default: `./dist/${stem}.${letter}js`,
  });
  const exported = entries.map(([entry, stem]) => [
    entry,
    { require: target(stem, "c"), ...target(stem, "") },
  ]);
  const [[, main], ...others] = entries;
  return {
    name: "@evenkeel/actors",
    description: "Actors for Node: supervision, routers, worker threads and HOCON config",
    license: "MIT",
    type: "module",
    main: `./dist/${main}.cjs`,
    types: `./dist/${main}.d.cts`,
    exports: { ...Object.fromEntries(exported), "./package.json": "./package.json" },
    typesVersions: {
      "*": Object.fromEntries(
        others.map(([entry, stem]) => [entry.slice(2), [`./dist/${stem}.d.cts`]]),
      ),
    },
    ...release.package,
  };
}

function* codeOf(stems, { version, engines }) {
  const isForNode18 = semver.intersects(engines?.node ?? "*", "18");
  for (const [name, original] of reachable(stems, ".js")) {
    const text = isForNode18 ? withoutCopyingMethods(original) : original;
    const vendored = path.posix.relative(path.posix.dirname(name), "piscina/dist/esm-wrapper.mjs");
    const code =
      name === "model/version.js" ? `export const VERSION = ${JSON.stringify(version)};\n` : text;
    yield [`dist/${name}`, code.replace('import("piscina")', `import("${vendored}")`)];
  }
  // Node's require loads ES modules, so both kinds of user share one copy of the runtime.
  for (const stem of stems)
    yield [`dist/${stem}.cjs`, `module.exports = require("./${path.posix.basename(stem)}.js");\n`];
}

/** Node 18 lacks the array methods that return a changed copy. */
function withoutCopyingMethods(code) {
  return code
    .replaceAll(".toSorted(", ".slice().sort(")
    .replaceAll(".toReversed(", ".slice().reverse(");
}

/** The first page is the README. A link to a page that is not packed becomes plain text. */
function pagesOf(pages) {
  const names = new Map(pages.map((page, index) => [page, index === 0 ? "README.md" : page]));
  const relink = (_, text, page, anchor = "") =>
    names.has(page) ? `[${text}](${names.get(page)}${anchor})` : text;
  return [...names].map(([page, name]) => [
    name,
    read(root, "docs/actors", page).replaceAll(/\[([^\]]+)\]\(([\w./-]+\.md)(#[\w-]+)?\)/g, relink),
  ]);
}

/** Migrations take the old types from these. One that is missing fails check-runtime.mjs. */
function reportsBefore(own) {
  return releases()
    .filter(({ version, frozen }) => semver.lt(version, own) && fs.existsSync(frozen))
    .map(({ version, frozen }) => [`api/${version}/report.json`, read(frozen, "report.json")]);
}

function* declarationsOf(stems) {
  for (const [name, text] of reachable(stems, ".d.ts")) {
    if (name.startsWith("kernel/"))
      throw new Error(`The declarations of ${stems[0]} reach the kernel: ${name}.`);
    yield [`dist/${name}`, text];
    yield [`dist/${name.replace(/ts$/, "cts")}`, text.replaceAll(/("\.[^"]*)\.js"/g, '$1.cjs"')];
  }
}

/**
 * The compiled files that the entries import, or name in `new URL(..., import.meta.url)`. The folders
 * of `runtime/` come to stand beside `hocon/`, so an import of that goes up one level less.
 */
function* reachable(stems, extension) {
  const found = new Set(stems.map((stem) => `runtime/${stem}`));
  for (const stem of found) {
    const text = read(compiled, stem + extension);
    const code = text.replaceAll(/^\s*\/\*\*[^]*?\*\//gm, "");
    for (const [, specifier] of code.matchAll(/(?:from |import[ (]|new URL\()"(\.[^"]*)\.js"/g)) {
      found.add(path.posix.join(path.posix.dirname(stem), specifier));
    }
    const packed = text.replaceAll(/(?<=from ")\.\.\/(?=(?:\.\.\/)+hocon\/)/g, "");
    yield [stem.replace(/^runtime\//, "") + extension, packed];
  }
}

/** Copied in, since yarn and pnpm may look up even a bundled dependency in a registry. */
function piscina() {
  const home = path.join(createRequire(import.meta.url).resolve("piscina"), "../..");
  const { name, version, license } = JSON.parse(read(home, "package.json"));
  return [
    ["dist/piscina/package.json", json({ name, version, license, type: "commonjs" })],
    ["dist/piscina/LICENSE", read(home, "LICENSE")],
    ...copied(path.join(home, "dist"), "dist/piscina/dist")
      .filter(([file]) => /\.m?js$/.test(file))
      .map(([file, content]) => [file, String(content).replace(/^\/\/# sourceMappingURL=.*/m, "")]),
  ];
}

function copied(from, to) {
  if (fs.statSync(from).isFile()) return [[to, fs.readFileSync(from)]];
  return fs.readdirSync(from).flatMap((name) => copied(path.join(from, name), `${to}/${name}`));
}

function json(value) {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function archive(files) {
  const mtime = new Date("2000-01-01T00:00:00Z");
  const blocks = [...files.keys()]
    .toSorted((a, b) => (a < b ? -1 : 1))
    .flatMap((name) => {
      const body = Buffer.from(files.get(name));
      const block = Buffer.alloc(512);
      const header = new Header({
        path: `package/${name}`,
        type: "File",
        mode: 0o644,
        uid: 0,
        gid: 0,
        size: body.length,
        mtime,
      });
      if (header.encode(block)) throw new Error(`The path ${name} is too long for a tar header.`);
      return [block, body, Buffer.alloc(-body.length & 511)];
    });
  const packed = gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
  // This byte names the operating system; 255 is "unknown".
  packed[9] = 255;
  return packed;
}
