import { describe, test } from "vitest";
import {
  hasNatsServer,
  runMultiNode,
} from "../../../build/runtime/releases/2.2/cluster-testkit.js";

const ADVICE = "nats-server is missing. Install it with `apt-get install nats-server` (or brew).";

/** Tests that need the server. They mostly wait, so they run side by side. */
export function withServer(subject: string, define: () => void) {
  if (hasNatsServer()) return describe.concurrent(subject, define);
  if (process.env.CI === "true") {
    return test(`${subject} can be tested`, () => Promise.reject(new Error(ADVICE)));
  }
  process.stderr.write(`\nSkipped the tests of ${subject}: ${ADVICE}\n`);
  describe.skip(subject, define);
}

/** No overloaded machine holds a process up for this long. */
export const STEADY = "actors.cluster { lease = 60s, heartbeat-interval = 150ms }";

/** For the one node whose lease a test waits out. */
export const MORTAL = { config: "actors.cluster.lease = 6s" };

/** Runs a script, and gives what each role returned and all that was printed. */
export async function play(module: URL, exportName: string, roles: object, config = "") {
  const lines: string[] = [];
  const results = await runMultiNode({
    module,
    exportName,
    roles,
    config: `${STEADY}\nactors.actor.default-dispatcher.blocking-warning = off\n${config}`,
    timeout: 55_000,
    output: (line) => lines.push(line),
  }).catch((error) => Promise.reject(new Error([error.message, ...lines].join("\n"))));
  return { ...results, output: lines.join("\n") };
}
