// The one module that exports an application's system, for code outside any actor.

import path from "node:path";
import type { Node } from "ts-morph";
import type { Code, Tools } from "../index.js";
import { isConfigLeftAlone } from "./config-files.js";
import { KIT, PACKAGE, fileNameOf, filesOf, packageOf } from "./packages.js";

const NAME = /(?:^|\/)(?:actor-)?system\d*\.[cm]?[jt]s$/;
const SOURCE = /(?<!\.d)\.([cm]?[jt]s)x?$/;
const DECLARATION = /\b(?:const |exports\.)system = (?:ActorSystem\.create\(|GlobalActorSystem\b)/;

/** The module of each package. */
const modules = new WeakMap<Tools, Map<string, string>>();

/** The system, as a name to import. The module is created when it is first needed. */
export function importedSystem(site: Node, tools: Tools): Code {
  const home = packageOf(fileNameOf(site, tools), tools);
  const known = modules.get(tools) ?? new Map<string, string>();
  const name = known.get(home) ?? findOrCreate(filesOf(home, tools), site, tools);
  modules.set(tools, known.set(home, name));
  return tools.importName("system", `./${name}`);
}

function findOrCreate(files: readonly string[], site: Node, tools: Tools): string {
  return files.find((each) => isSystemModule(each, tools)) ?? create(files, site, tools);
}

export function isSystemModule(name: string, tools: Tools): boolean {
  return NAME.test(name) && DECLARATION.test(tools.readFile(name) ?? "");
}

/** Whether this run leaves code or config on the kit, so that new code must join the kit's system. */
export function needsKitSystem(site: Node, tools: Tools): boolean {
  const home = packageOf(fileNameOf(site, tools), tools);
  const isOnKit = (file: Node): boolean =>
    file.getFullText().includes(KIT) && packageOf(fileNameOf(file, tools), tools) === home;
  return (
    tools.otherFiles().some(isOnKit) ||
    (tools.sourceFiles().some(isOnKit) && isConfigLeftAlone(home, tools))
  );
}

function create(files: readonly string[], site: Node, tools: Tools): string {
  const depth = (name: string): number => name.split("/").length;
  const rank = (name: string): number => Number(!/(?:^|\/)src\//.test(name));
  const [sample = fileNameOf(site, tools)] = files
    .filter((name) => SOURCE.test(name) && tools.readFile(name)?.includes(PACKAGE))
    .toSorted((a, b) => rank(a) - rank(b) || depth(a) - depth(b));
  const folder = /^(?:.*\/)?src(?=\/)/.exec(sample)?.[0] ?? path.posix.dirname(sample);
  const isFree = (stem: string): boolean =>
    !files.some((name) => name.replace(SOURCE, "") === path.posix.join(folder, stem));
  let stem = isFree("system") ? "system" : "actor-system";
  for (let number = 2; !isFree(stem); number += 1) stem = `actor-system${number}`;
  const name = path.posix.join(folder, `${stem}.${SOURCE.exec(sample)?.[1] ?? "js"}`);
  tools.createFile(name, textLike(tools.readFile(sample) ?? "", needsKitSystem(site, tools)));
  reportSharing(name, site, tools);
  return name;
}

function textLike(sample: string, isOnKit: boolean): string {
  const [, keyword, quote = '"', semicolon = ";"] =
    /(from|require)\W*?(["'])@evenkeel\/actors[^"']*["']\)?(;?)/.exec(sample) ?? [];
  const [name, module] = isOnKit ? ["GlobalActorSystem", KIT] : ["ActorSystem", PACKAGE];
  const specifier = quote + module + quote;
  const value = isOnKit ? name : `${name}.create()`;
  const statements =
    keyword === "require"
      ? [`const { ${name} } = require(${specifier})`, `exports.system = ${value}`]
      : [`import { ${name} } from ${specifier}`, `export const system = ${value}`];
  const text = statements.map((statement) => `${statement}${semicolon}\n`).join("\n");
  return sample.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
}

/** Packages that run in one process shared the global system, and now have one each. */
function reportSharing(module: string, site: Node, tools: Tools): void {
  const own = path.posix.join(packageOf(module, tools), "package.json");
  const name = /"name"\s*:\s*("[^"]+")/.exec(tools.readFile(own) ?? "")?.[1];
  const isDependedOn = tools
    .fileNames()
    .filter((file) => file !== own && path.posix.basename(file) === "package.json")
    .some((file) => name !== undefined && tools.readFile(file)?.includes(`${name}:`));
  if (!isDependedOn) return;
  tools.report(
    site,
    `Another package uses this one. If both run actors, have them share the system of ${module}.`,
  );
}
