import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { emptyCache } from "./cache.js";
import { type Environment, evenkeel, start } from "./cli.js";
import { type Files, ROOT, temporaryFolder } from "./files.js";
import { PROJECT } from "./projects.js";
import { startRegistry } from "./registry.js";

export function release(
  name: string,
  version: string,
  types: string,
  script: string,
  fields: object = {},
  more: Files = {},
): Files {
  const manifest = {
    name,
    version,
    type: "module",
    exports: { ".": "./index.js", "./*": "./*.js" },
    ...fields,
  };
  return {
    "package.json": JSON.stringify(manifest),
    "index.d.ts": types,
    "index.js": script,
    ...more,
  };
}

/** A loopback registry, and the real package managers set up to use nothing else. */
export async function world(packages: Files[]) {
  const registry = await startRegistry(packages);
  const home = temporaryFolder();
  fs.writeFileSync(
    path.join(home, ".npmrc"),
    `${registry.url.slice("http:".length)}:_authToken=test\n`,
  );
  const env: Environment = {
    ...registry.env,
    HOME: home,
    PATH: `${path.join(ROOT, "node_modules/.bin")}${path.delimiter}${process.env.PATH}`,
    EVENKEEL_CACHE: emptyCache(home),
    npm_config_cache: path.join(home, "npm"),
    npm_config_store_dir: path.join(home, "pnpm"),
    npm_config_update_notifier: "false",
    npm_config_fetch_retries: "0",
    YARN_REGISTRY: registry.url,
    YARN_CACHE_FOLDER: path.join(home, "yarn"),
    YARN_DISABLE_SELF_UPDATE_CHECK: "true",
  };
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_|^CI$/i.test(name));
  const run = async (cwd: string, command: string, ...args: string[]) =>
    (
      await promisify(execFile)(command, args, {
        cwd,
        env: { ...Object.fromEntries(inherited), ...env },
      })
    ).stdout;
  return {
    registry,
    run,
    cli: (cwd: string, ...args: string[]) => evenkeel(cwd, args, env),
    start: (cwd: string, args: string[], more: Environment = {}) =>
      start(cwd, args, { ...env, ...more }),
    /** A project with its dependencies installed. */
    project: async (dependencies: object, files: Files, manager = "npm") => {
      const manifest = `${JSON.stringify({ name: "app", private: true, type: "module", dependencies }, null, "\t")}\n`;
      const cwd = temporaryFolder({ ...PROJECT, "package.json": manifest, ...files });
      await run(cwd, manager, "install", ...(manager === "npm" ? ["--no-audit", "--no-fund"] : []));
      return cwd;
    },
  };
}

export function read(folder: string, name: string) {
  return fs.readFileSync(path.join(folder, name), "utf8");
}

export function installed(folder: string, name = "lib") {
  return JSON.parse(read(folder, `node_modules/${name}/package.json`)).version;
}
