import { ClusterNode } from "../../cluster/node.js";
import { CLUSTER_REFERENCE } from "../../cluster/settings.js";
import { fromText, loadSettings } from "../../kernel/config/load.js";
import { providers } from "../../kernel/provider.js";
import { shutdownOf } from "../../kernel/shutdown/coordinator.js";
import { readPhases, SHUTDOWN_REFERENCE } from "../../kernel/shutdown/phases.js";
import { System } from "../../kernel/system.js";
import type { Config, ConfigObject } from "../../model/config.js";
import type { ActorSystem as Running } from "../../model/system.js";
import type { SystemOptions } from "../2.1/system.js";

providers.set("cluster", (system) => new ClusterNode(system));

/** A tree of actors with its config, dispatchers, scheduler and event stream. */
export type ActorSystem = Running;

export const ActorSystem = {
  /** Starts a system. `config`, which may be HOCON text, overrides `application.conf`. */
  create(
    name: string = "default",
    config?: Config | ConfigObject | string,
    options: SystemOptions = {},
  ): ActorSystem {
    const settings = loadSettings(config).withFallback(
      fromText(SHUTDOWN_REFERENCE + CLUSTER_REFERENCE, "reference.conf"),
    );
    // A wrong phase is refused before there is a system to leave running.
    readPhases(settings);
    const system = new System(name, settings, { loggers: options.loggers });
    shutdownOf(system);
    return system;
  },
} as const;
