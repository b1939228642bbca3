import path from "node:path";
import type { Node } from "ts-morph";
import type { ConfigFile, Tools } from "../index.js";
import { fileNameOf, filesOf, packageOf } from "./packages.js";

/** The configs of a package: `actors.conf`, any that has a key under `actors`, and their includes. */
export function configsOf(home: string, tools: Tools): ConfigFile[] {
  const files = filesOf(home, tools);
  const isOurs = (name: string): boolean =>
    path.posix.basename(name) === "actors.conf" ||
    (name.endsWith(".conf") && /^\s*actors\s*[.{=:]/m.test(tools.readFile(name) ?? ""));
  const names = new Set(files.filter(isOurs));
  for (const name of names) {
    const includes = tools.readFile(name)?.matchAll(/^\s*include\s+[\w(]*"([^"]+)"/gm) ?? [];
    for (const [, target = ""] of includes) {
      const stem = path.posix.join(path.posix.dirname(name), target);
      for (const each of [stem, `${stem}.conf`, `${stem}.json`]) {
        if (files.includes(each)) names.add(each);
      }
    }
  }
  return [...names].flatMap((name) => open(name, tools) ?? []);
}

/** Whether the package has an `actors.conf` that lies outside the paths of this run. */
export function isConfigLeftAlone(home: string, tools: Tools): boolean {
  const name = path.posix.join(home, "actors.conf");
  return tools.readFile(name) !== undefined && !open(name, tools);
}

/** The config that the system of a site reads, which is created if there is none. */
export function mainConfig(site: Node, tools: Tools): ConfigFile | undefined {
  const home = packageOf(fileNameOf(site, tools), tools);
  const [old, current] = [`${home}/actors.conf`, `${home}/application.conf`];
  const name = path.posix.normalize(tools.readFile(old) === undefined ? current : old);
  // Such a config is chosen by the environment, and would hide a new one.
  if (tools.readFile(name) === undefined && configsOf(home, tools).length > 0) return undefined;
  if (tools.readFile(name) === undefined) tools.createFile(name, "");
  return open(name, tools);
}

/** A section in HOCON, from its lines. */
export function section(lines: readonly string[]): string {
  return lines.length === 0 ? "{}" : `{\n${lines.map((line) => `  ${line}\n`).join("")}}`;
}

function open(name: string, tools: Tools): ConfigFile | undefined {
  const glob = name.replaceAll(/[^\w/.-]/g, "\\$&");
  return tools.configs(glob).find((file) => file.name === name);
}
