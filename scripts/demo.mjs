// Shows the product on two small projects in a temporary folder. It needs no registry.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { structuredPatch } from "diff";
import { extract } from "tar";
import { linkTo } from "../build/base/files/disk.js";
import { carriedRelease } from "../build/base/registry/carried.js";
import { colorsFor, wrap } from "../build/cli/terminal/style.js";

const ACTORS = "@evenkeel/actors";
const WIDTH = 80;
const root = path.dirname(import.meta.dirname);
const { bold, cyan, dim, green, isColorSupported, red } = colorsFor(process.stdout);

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "evenkeel-demo-")));
process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

catchBreak();
migrateApplication();

function catchBreak() {
  heading("1. A break, caught before it is published");
  say("Version 1.4.1 of a library is meant as a patch, and admits a missing job:");
  const [before, after] = [
    ["1.4.0", "Job"],
    ["1.4.1", "Job | undefined"],
  ].map(([version, result]) => {
    const types = `export interface Job { id: string }\nexport function next(): ${result};\n`;
    const manifest = { name: "jobs", version, type: "module", exports: "./index.js" };
    write(`jobs-${version}/package.json`, JSON.stringify(manifest));
    write(`jobs-${version}/index.js`, 'export const next = () => ({ id: "a" });\n');
    write(`jobs-${version}/index.d.ts`, types);
    return types;
  });
  showChange(before, after);
  const args = ["check", "--against", "../jobs-1.4.0"];
  const findings = evenkeel(path.join(folder, "jobs-1.4.1"), args, 1);
  // The command that accepts a finding is printed on one line, however long.
  show(findings.replace(" --symbol", ` \\\n${" ".repeat(14)}--symbol`));
}

function migrateApplication() {
  const cwd = path.join(folder, "warehouse");
  const read = (name) => fs.readFileSync(path.join(cwd, name), "utf8");
  fs.cpSync(path.join(root, "fixtures/actors/1.3/warehouse"), cwd, { recursive: true });
  linkTo(path.join(root, "node_modules/@types/node"), path.join(cwd, "node_modules/@types/node"));

  heading("2. An application, carried across two breaking releases");
  say(
    `A warehouse is written for ${ACTORS} 1.3, with supervision, timers, config, logging, futures and transactions.`,
  );
  const printed = runOn("1.3", cwd);
  const old = read("src/inventory.ts");
  const result = evenkeel(cwd, ["migrate", "--package", ACTORS, "--from", "1.3", "--to", "2.2"], 0);
  show(result.trimEnd().split("\n").at(-1));
  say("This is what became of one transaction, in src/inventory.ts:");
  const body = (text) => /^ {2}atomic\([^]*?^ {2}\}\);\n/m.exec(text)[0].replaceAll(/^ {2}/gm, "");
  showChange(body(old), body(read("src/inventory.ts")));

  heading("3. The same application, on 2.2");
  const output = runOn("2.2", cwd);
  show(output);
  if (output !== printed) fail(`On 1.3 it printed:\n${printed}`);
  say(green("It compiles under strict and prints what it did on 1.3, with no edit by hand."));
}

/** Unpacks a release in place of the last one, compiles the application and runs it. */
function runOn(version, cwd) {
  const installed = path.join(cwd, "node_modules", ACTORS);
  fs.rmSync(installed, { recursive: true, force: true });
  fs.mkdirSync(installed, { recursive: true });
  extract({ file: carriedRelease(ACTORS, version).tarball, cwd: installed, strip: 1, sync: true });
  node(cwd, [path.join(root, "node_modules/typescript/bin/tsc")], 0);
  // A busy machine makes any turn slow, and the runtime then warns of it.
  return node(cwd, ["out/main.js"], 0).replaceAll(/^.* blocked the event loop for .*\n/gm, "");
}

function evenkeel(cwd, args, expected) {
  console.log(`\n  ${dim("$")} ${cyan(`evenkeel ${args.join(" ")}`)}`);
  // Its output is a pipe, which has no width of its own.
  const narrow = `data:text/javascript,process.stdout.columns=${WIDTH - 2}`;
  return node(cwd, ["--import", narrow, path.join(root, "dist/cli/main.js"), ...args], expected);
}

function node(cwd, args, expected) {
  const colors = isColorSupported ? { FORCE_COLOR: "1" } : {};
  const env = { ...process.env, ...colors, EVENKEEL_CACHE: path.join(folder, "cache") };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env,
    encoding: "utf8",
  });
  if (status !== expected) fail(`${args.join(" ")} ended with ${status}.\n${stdout}${stderr}`);
  return stdout;
}

function write(name, text) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), text);
}

function showChange(before, after) {
  const { hunks } = structuredPatch("", "", before, after, "", "", { context: 0 });
  const colors = { "-": red, "+": green };
  const fitted = (line) => (line.length > WIDTH - 2 ? `${line.slice(0, WIDTH - 3)}…` : line);
  const lines = hunks.flatMap((hunk) => hunk.lines);
  show(lines.map((line) => colors[line[0]](fitted(`${line[0]} ${line.slice(1)}`))).join("\n"));
}

function heading(text) {
  console.log(`\n${bold(text)}\n${dim("─".repeat(WIDTH))}`);
}

function say(text) {
  console.log(`\n${wrap(text, WIDTH).join("\n")}`);
}

function show(text) {
  console.log(`\n${text.trimEnd().replaceAll(/^(?=.)/gm, "  ")}`);
}

function fail(message) {
  console.error(`The demo failed. ${message}`);
  process.exit(1);
}
