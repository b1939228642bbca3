// Runs `evenkeel check` on pairs of published releases, and prints a Markdown table.
//
//   node bench/check.mjs [large|minor] [name]
//
// The peer is the least that a checker on this compiler must do: load each version's main entry.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fetchPackage } from "../build/checker/sources/registry.js";

const [set = "large", only = ""] = process.argv.slice(2);
const read = (file) => JSON.parse(fs.readFileSync(new URL(file, import.meta.url), "utf8"));
const cli = path.join(import.meta.dirname, "../dist/cli/main.js");
const extractor = createRequire(import.meta.url).resolve("@microsoft/api-extractor");
const typescript = createRequire(extractor).resolve("typescript");

const REPORT_MEMORY = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;
const LOAD_ENTRIES = `const [typescript, name, ...roots] = process.argv.slice(1);
  const ts = require(typescript);
  const options = { module: ts.ModuleKind.NodeNext, types: [] };
  for (const root of roots) {
    const { resolvedModule } = ts.resolveModuleName(name.replace("@types/", ""), root + "/a.ts", options, ts.sys);
    ts.createProgram(resolvedModule ? [resolvedModule.resolvedFileName] : [], options).getTypeChecker();
  }`;

function timed(args) {
  const start = performance.now();
  const run = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 30 });
  return { ...run, seconds: (performance.now() - start) / 1000 };
}

const row = (cells) => console.log(`| ${cells.join(" | ")} |`);
const columns = [
  "Package",
  "Versions",
  "Breaking",
  "Risky",
  "Undecided",
  "Seconds",
  "× load",
  "MB",
];
row(columns);
row(columns.map(() => "---"));

for (const [name, ...versions] of read("pairs.json")[set].filter(([each]) => each.includes(only))) {
  const fetched = await Promise.all(
    versions.map((version) => fetchPackage(`${name}@${version}`, process.cwd())),
  );
  const [before, after] = fetched.map(({ label }) => label);
  const ours = timed([
    "--import",
    REPORT_MEMORY,
    cli,
    "check",
    after,
    "--against",
    before,
    "--format",
    "json",
  ]);
  const peer = timed([
    "--eval",
    LOAD_ENTRIES,
    typescript,
    name,
    ...fetched.map(({ root }) => root),
  ]);
  if (ours.status === 2 || peer.status !== 0) throw new Error(ours.stderr + peer.stderr);
  const findings = JSON.parse(ours.stdout).findings.filter(({ waived }) => !waived);
  const count = (kind) =>
    findings.filter((each) => (each.undecided ? "undecided" : each.severity) === kind).length;
  const megabytes = Number(ours.stderr.trim().split("\n").at(-1)) / 1024;
  const figures = [
    ours.seconds.toFixed(1),
    (ours.seconds / peer.seconds).toFixed(1),
    megabytes.toFixed(0),
  ];
  row([name, versions.join(" → "), ...["breaking", "risky", "undecided"].map(count), ...figures]);
}
