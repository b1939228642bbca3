import { printPath } from "../../../hocon/syntax.js";
import type { Settings } from "../config/settings.js";

export const SHUTDOWN_REFERENCE: string = `
actors.coordinated-shutdown {
  default-phase-timeout = 5s
  run-on-sigterm = off

  phases {
    before-service-unbind {}
    service-unbind.depends-on = [before-service-unbind]
    service-requests-done.depends-on = [service-unbind]
    service-stop.depends-on = [service-requests-done]
    before-cluster-shutdown.depends-on = [service-stop]
    cluster-sharding-shutdown-region { depends-on = [before-cluster-shutdown], timeout = 30s }
    cluster-leave { depends-on = [cluster-sharding-shutdown-region], timeout = 30s }
    cluster-shutdown { depends-on = [cluster-leave], timeout = 15s }
    before-actor-system-terminate.depends-on = [cluster-shutdown]
  }
}
`;

export interface Phase {
  readonly name: string;
  readonly timeout: number;
  readonly recovers: boolean;
  readonly isEnabled: boolean;
}

/** The configured phases, each after those that it depends on. */
export function readPhases(config: Settings): Phase[] {
  const section = config.getConfig("actors.coordinated-shutdown");
  const defaultTimeout = section.getLimit("default-phase-timeout");
  const blocks = section.getConfig("phases");
  const names = blocks.keys();
  const ordered = new Map<string, Phase>();
  const visit = (name: string, trail: readonly string[]): void => {
    if (ordered.has(name)) return;
    const block = blocks.getConfig(printPath([name]));
    const isOn = (key: string): boolean => !block.hasPath(key) || block.getBoolean(key);
    for (const earlier of block.hasPath("depends-on") ? block.getStringList("depends-on") : []) {
      if (!names.includes(earlier)) {
        block.reject("depends-on", `a list of phases, which "${earlier}" is not among`);
      }
      if (trail.includes(earlier)) {
        const cycle = [...trail.slice(trail.indexOf(earlier)), earlier].join(" -> ");
        block.reject("depends-on", `free of the cycle ${cycle}`);
      }
      visit(earlier, [...trail, earlier]);
    }
    const timeout = block.hasPath("timeout") ? block.getLimit("timeout") : defaultTimeout;
    ordered.set(name, { name, timeout, recovers: isOn("recover"), isEnabled: isOn("enabled") });
  };
  for (const name of names) visit(name, [name]);
  return [...ordered.values()];
}
