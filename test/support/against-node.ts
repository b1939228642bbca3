import { expect, test } from "vitest";
import { temporaryFolder } from "./files.js";
import { resolveBothWays } from "./generated-maps.js";
import { judgeBothWays } from "./loading-verdicts.js";

/** Holds the resolver and the loading verdicts to Node, on so many generated maps and pairs. */
export function testAgainstNode(usual: { seed: number; maps: number; pairs: number }) {
  const seed = Number(process.env.SEED ?? usual.seed);
  const settings = (count: number) => ({ seed, numRuns: Number(process.env.RUNS ?? count) });

  test("a generated map leads where it does in Node", async () => {
    const answers = await resolveBothWays(temporaryFolder(), settings(usual.maps));
    expect(answers.filter(({ node, ours }) => node !== ours).slice(0, 3)).toEqual([]);
    const found = answers.filter(({ node }) => node !== "refused");
    expect(found.length / answers.length).toBeGreaterThan(0.02);
  });

  test("an edit to a generated package is said to stop it from loading only if it does, and fails the check", async () => {
    const verdicts = await judgeBothWays(temporaryFolder(), settings(usual.pairs));
    expect(verdicts.filter(({ agrees }) => !agrees).slice(0, 3)).toEqual([]);
    const claimed = verdicts.filter(({ claims }) => claims.length > 0);
    expect(claimed.length / verdicts.length).toBeGreaterThan(0.1);
  });
}
