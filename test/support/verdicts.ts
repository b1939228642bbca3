import { expect, test } from "vitest";
import { openSource } from "../../checker/1-sources/open.js";
import { withDefaults } from "../../checker/config/settings.js";
import type { CheckResult, Finding } from "../../checker/index.js";
import { takeSnapshot } from "../../checker/reports/describe.js";
import { freeze } from "../../checker/reports/write.js";
import type { Session } from "../../checker/session.js";
import { readCases } from "./cases.js";
import { errorsIn } from "./consumer.js";
import { alarms, checkHere, counted, here, install } from "./pairs.js";

/**
 * Holds the checker to each case of a fixture folder, and each case to the compiler.
 * A frozen report of the old version must give the same findings as the package itself.
 */
export function testVerdicts(folder: string) {
  test.for(readCases(folder))(
    "$id is $verdict",
    async ({ verdict, symbol, isOneCause, before, after, consumer }) => {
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
      for (const { witness, compilerOptions } of result.findings.flatMap(proofOf)) {
        expect(errorsIn(projects.old, witness, compilerOptions), witness.code).toEqual([]);
        expect(errorsIn(projects.new, witness, compilerOptions), witness.code).not.toEqual([]);
        expect(witness.remark, witness.code).toBeNull();
        expect(witness.code.trimEnd().split("\n").length, witness.code).toBeLessThanOrEqual(30);
      }
      const frozen = await here({ cwd }, (session) => freezeOnly(session, against));
      const fromReport = await checkHere({ source, against: frozen, cwd });
      expect(verdictsOf(fromReport)).toEqual(verdictsOf(result));
      if (isOneCause) expect(alarms(result), messages).toHaveLength(1);
      if (verdict === "compatible" || symbol === "-") return;

      const findings = counted(result, verdict === "breaking" ? "breaking" : "risky");
      expect(
        findings.map((each) => `${each.entry} ${each.symbol} ${each.message}`).join("\n"),
      ).toContain(symbol);
      if (consumer) expect(findings.filter((finding) => !finding.witness)).toEqual([]);
    },
  );
}

function proofOf({ witness, consumer }: Finding) {
  return witness ? { witness, compilerOptions: {} } : (consumer ?? []);
}

/** Freezes a report without its pages for reviewers, on which no verdict rests. */
async function freezeOnly(session: Session, source: string) {
  const { subjects } = await openSource(source, session);
  const { report } = await takeSnapshot(await subjects[0].open(), withDefaults({}));
  return freeze(session.cwd, { report, pages: new Map(), omitted: [] });
}

function verdictsOf({ ok, findings }: CheckResult) {
  return {
    ok,
    findings: findings.map(({ severity, rule, symbol, waived, witness }) => [
      severity,
      rule,
      symbol,
      waived,
      witness !== null,
    ]),
  };
}
