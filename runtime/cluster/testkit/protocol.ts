import type { ConfigObject } from "../../model/config.js";

/** What the process of a role is started with. */
export interface Briefing {
  readonly role: string;
  readonly roles: readonly string[];
  readonly url: string;
  readonly name: string;
  /** The strongest first. */
  readonly configs: readonly (ConfigObject | string)[];
}

export type Command =
  | { readonly kind: "barrier"; readonly name: string }
  | { readonly kind: "limit"; readonly role: string; readonly rate: number }
  | { readonly kind: "kill" | "pause" | "resume" | "start"; readonly role: string }
  | { readonly kind: "stopServer" | "startServer" }
  | { readonly kind: "finish"; readonly result: unknown }
  | { readonly kind: "fail"; readonly reason: string };

export interface Call {
  readonly serial: number;
  readonly command: Command;
}

export interface Answer {
  readonly serial: number;
  readonly error?: string;
}
