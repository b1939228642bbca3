import { ConfigError } from "../../model/errors.js";
import type { ActorPath } from "../../model/path.js";
import type { Resizer, RouterOptions } from "../../model/routers.js";
import type { Settings } from "../config/settings.js";
import { KernelProps } from "../props.js";
import { LOGICS, type Pick } from "./logics.js";

export interface Plan extends RouterOptions {
  readonly pick: Pick;
  readonly routee: KernelProps;
}

/** Joins the router of the props with that of the deployment section, which wins. */
export function planOf(
  props: KernelProps,
  deployment: Settings | undefined,
  path: ActorPath,
): Plan {
  const options = { ...props.router?.options, ...(deployment && optionsIn(deployment)) };
  const logic = deployment?.hasPath("router")
    ? deployment.getEntry("router", LOGICS)
    : LOGICS.get(props.router?.logic ?? "");
  if (!logic) {
    const key = `actors.actor.deployment."/${path.elements.slice(1).join("/")}".router`;
    throw new ConfigError(
      `${path.toString()} takes its router from the config, but ${key} is not set.`,
    );
  }
  const { nrOfInstances = 0, resizer, routees } = options;
  const isValid = resizer
    ? resizer.lowerBound >= 0 && resizer.upperBound >= Math.max(resizer.lowerBound, 1)
    : Number.isInteger(nrOfInstances) && nrOfInstances > 0;
  if (routees ? routees.length === 0 : !isValid) {
    throw new RangeError(
      `The router ${path.toString()} needs routees, a number of instances above zero, ` +
        `or a resizer whose bounds are in order.`,
    );
  }
  return {
    ...options,
    pick: logic(options),
    routee: new KernelProps(props.source, props.dispatcher, props.mailbox),
  };
}

function optionsIn(settings: Settings): RouterOptions {
  return {
    ...(settings.hasPath("nr-of-instances") && {
      nrOfInstances: settings.getCount("nr-of-instances", 1),
    }),
    ...(settings.hasPath("routees.paths") && { routees: settings.getStringList("routees.paths") }),
    ...(settings.hasPath("resizer") && { resizer: resizerIn(settings.getConfig("resizer")) }),
  };
}

function resizerIn(settings: Settings): Resizer | undefined {
  if (settings.hasPath("enabled") && !settings.getBoolean("enabled")) return undefined;
  const read = (key: string): number | undefined =>
    settings.hasPath(key) ? settings.getNumber(key) : undefined;
  return {
    lowerBound: read("lower-bound") ?? 1,
    upperBound: read("upper-bound") ?? 10,
    pressureThreshold: read("pressure-threshold"),
    rampupRate: read("rampup-rate"),
    backoffThreshold: read("backoff-threshold"),
    backoffRate: read("backoff-rate"),
    messagesPerResize: read("messages-per-resize"),
  };
}
