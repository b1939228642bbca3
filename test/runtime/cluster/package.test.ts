import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { linkTo } from "../../../base/files/disk.js";
import { startNatsServer } from "../../../runtime/releases/2.2/cluster-testkit.js";
import { evenkeel } from "../../support/cli.js";
import { ROOT, temporaryFolder } from "../../support/files.js";
import { ACTORS, compile, node, projectWith, samplesOf } from "../support/project.js";
import { withServer } from "./support.js";

test("2.2 installs and runs with no NATS package, and a cluster says which to install", async () => {
  const folder = temporaryFolder({
    "local.mjs": `import { ActorSystem } from "${ACTORS}";
      import "${ACTORS}/cluster";
      await ActorSystem.create().terminate();
      console.log("done");`,
    "cluster.mjs": `import { ActorSystem } from "${ACTORS}";
      import { Cluster } from "${ACTORS}/cluster";
      const system = ActorSystem.create("a", 'actors { actor.provider = cluster, remote.servers = ["unused.invalid"] }');
      await Cluster.get(system).whenReady().catch((error) => console.log(error.message));
      await system.terminate();`,
  });
  expect(await evenkeel(folder, ["runtime", "add", "2.2"])).toMatchObject({ status: 0 });
  expect(fs.existsSync(path.join(folder, "node_modules/@nats-io"))).toBe(false);
  expect(await node(folder, ["local.mjs"])).toEqual({ status: 0, stdout: "done\n", stderr: "" });
  expect(await node(folder, ["cluster.mjs"], { NODE_PATH: "" })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("npm install @nats-io/transport-node"),
  });
});

withServer("the packed cluster", () => {
  test.sequential("the samples in the docs compile, and the first one runs", async () => {
    const samples = ["cluster.md", "shutdown.md"].flatMap(samplesOf);
    const files = samples.map((code, index) => [`sample-${index}.ts`, code]);
    const folder = projectWith("2.2", Object.fromEntries(files));
    expect(await compile(folder)).toEqual([]);
    linkTo(path.join(ROOT, "node_modules/@nats-io"), path.join(folder, "node_modules/@nats-io"));
    const server = await startNatsServer();
    const env = { CONFIG_FORCE_actors_remote_servers_0: server.url };
    fs.writeFileSync(path.join(folder, "application.conf"), "actors.actor.provider = cluster");
    const result = await node(folder, ["out/sample-0.js"], env).finally(() => server.stop());
    expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining("ada has 5\n") });
  });
});
