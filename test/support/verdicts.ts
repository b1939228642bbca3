import { expect, test } from "vitest";
import { readCases } from "./cases.js";
import { errorsIn } from "./consumer.js";
import { alarms, checkHere, counted, install } from "./pairs.js";

/** Holds the checker to each case of a fixture folder, and each case to the compiler. */
export function testVerdicts(folder: string) {
  test.for(readCases(folder))(
    "$id is $verdict",
    async ({ verdict, symbol, before, after, consumer }) => {
      const { folder: cwd, projects, source, against } = install(before, after);
      if (consumer) {
        expect(errorsIn(projects.old, consumer)).toEqual([]);
        expect(errorsIn(projects.new, consumer).length === 0).toBe(verdict === "compatible");
      }

      const result = await checkHere({ source, against, cwd });
      const messages = result.findings
        .map((finding) => `${finding.severity}: ${finding.message}`)
        .join("\n");
      expect(alarms(result)[0]?.split(" ")[0] ?? "compatible", messages).toBe(verdict);
      expect(result.ok).toBe(verdict !== "breaking");
      for (const witness of result.findings.flatMap((finding) => finding.witness ?? [])) {
        expect(errorsIn(projects.old, witness), witness.code).toEqual([]);
        expect(errorsIn(projects.new, witness), witness.code).not.toEqual([]);
      }
      if (verdict === "compatible" || symbol === "-") return;

      const findings = counted(result, verdict === "breaking" ? "breaking" : "risky");
      expect(
        findings.map((each) => `${each.entry} ${each.symbol} ${each.message}`).join("\n"),
      ).toContain(symbol);
      if (consumer) expect(findings.filter((finding) => !finding.witness)).toEqual([]);
    },
  );
}
