import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { upgrade } from "../../../dist/codemods/index.js";
import { temporaryFolder } from "../../support/files.js";
import { contentsOf } from "../../support/repository.js";
import { installed, read, release, world } from "../../support/upgrades.js";
import { ONE, SOURCES, offering, two } from "./releases.js";

function stateOf(cwd: string) {
  const own = Object.entries(contentsOf(cwd)).filter(
    ([name]) => !/^\.evenkeel\/journal|^node_modules\/\./.test(name),
  );
  return Object.fromEntries(own);
}

test(
  "a failure or an interrupt at any step leaves sources, manifest, lockfile and install as they were",
  { timeout: 240_000 },
  async () => {
    const { cli, start, project, registry } = await world([
      ONE,
      two("2.0.0"),
      two("2.1.0", { dependencies: { missing: "1.0.0" } }),
    ]);
    const cwd = await project({ lib: "^1.0.0" }, SOURCES);
    const before = stateOf(cwd);
    const outside = temporaryFolder();
    const flag = path.join(outside, "reached");
    const waits = `touch '${flag}'; sleep 60`;
    const interrupted = async (
      args: string[],
      isReached: () => boolean,
      signal: NodeJS.Signals,
      env = {},
    ) => {
      fs.rmSync(flag, { force: true });
      const { child, done } = start(cwd, ["upgrade", "lib", "--to", "2.0.0", ...args], env);
      await vi.waitUntil(isReached, { timeout: 50_000, interval: 10 });
      child.kill(signal);
      return done;
    };

    registry.requests.length = 0;
    expect(await interrupted([], () => registry.requests.length > 0, "SIGINT")).toMatchObject({
      status: 130,
    });
    expect(stateOf(cwd)).toEqual(before);

    const broken = await cli(cwd, "upgrade", "lib");
    expect(broken).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/`npm install[^]*missing[^]*as they were/),
    });
    expect(stateOf(cwd)).toEqual(before);

    const failing = await cli(
      cwd,
      "upgrade",
      "lib",
      "--to",
      "2.0.0",
      "--verify",
      "echo 3 tests failed; exit 1",
    );
    expect(failing).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/3 tests failed[^]*as they were/),
    });
    expect(stateOf(cwd)).toEqual(before);

    // This npm installs for real, and the first time, hangs before it exits.
    const npm = `#!/bin/sh\nPATH='${process.env.PATH}' npm "$@" || exit\n[ "$1" = install ] && [ ! -e '${flag}' ] && { ${waits}; }\nexit 0\n`;
    fs.writeFileSync(path.join(outside, "npm"), npm, { mode: 0o755 });
    const installing = await interrupted([], () => fs.existsSync(flag), "SIGTERM", {
      PATH: `${outside}:${process.env.PATH}`,
    });
    expect(installing).toMatchObject({
      status: 143,
      stderr: expect.stringContaining("interrupted"),
    });
    expect(stateOf(cwd)).toEqual(before);

    expect(
      await interrupted(["--verify", waits], () => fs.existsSync(flag), "SIGINT"),
    ).toMatchObject({ status: 130 });
    expect(stateOf(cwd)).toEqual(before);

    await interrupted(
      ["--verify", `touch '${flag}'; sleep 1`],
      () => fs.existsSync(flag),
      "SIGKILL",
    );
    await expect(upgrade({ cwd, package: "lib" })).rejects.toThrow("evenkeel migrate --undo");
    expect(await cli(cwd, "migrate", "--undo")).toMatchObject({ status: 0 });
    expect(stateOf(cwd)).toEqual(before);

    expect(
      await cli(cwd, "upgrade", "lib", "--to", "2.0.0", "--verify", "exit 1", "--keep"),
    ).toMatchObject({ status: 1 });
    expect([installed(cwd), read(cwd, "src/main.js")]).toEqual([
      "2.0.0",
      SOURCES["src/main.js"].replaceAll("greet", "hello"),
    ]);
  },
);

test(
  "a branch on which a bot has raised the version is migrated to that version, with its lockstep group",
  { timeout: 120_000 },
  async () => {
    const group = { evenkeel: { migrations: "migrations", lockstep: ["lib", "lib-*"] } };
    const extra = (version: string) => release("lib-extra", version, ...offering("extra"));
    const { cli, project } = await world([
      ONE,
      two("2.0.0", group),
      two("3.0.0"),
      extra("1.0.0"),
      extra("2.0.0"),
    ]);
    const cwd = await project({ lib: "2.0.0", "lib-extra": "^1.0.0" }, SOURCES);
    const { status, stdout } = await cli(
      cwd,
      "upgrade",
      "lib",
      "--from",
      "1.0.0",
      "--format",
      "json",
    );
    expect(JSON.parse(stdout)).toMatchObject({
      moves: [
        { package: "lib", from: "1.0.0", to: "2.0.0" },
        { package: "lib-extra", from: "1.0.0", to: "2.0.0" },
      ],
      typeErrors: [],
    });
    expect([status, installed(cwd), installed(cwd, "lib-extra")]).toEqual([0, "2.0.0", "2.0.0"]);
    expect(read(cwd, "src/main.js")).toContain("console.log(hello)");
  },
);
