import path from "node:path";
import { pathToFileURL } from "node:url";
import type { ModuleLocation } from "../model/props.js";

/** An export of a module, named in a way that can be sent to another thread. */
export interface ModuleExport {
  readonly url: string;
  readonly name: string;
}

export function moduleExport(location: ModuleLocation, name: string): ModuleExport {
  const text = typeof location === "string" ? location : location.href;
  if (text.startsWith("file:")) return { url: text, name };
  if (path.isAbsolute(text)) return { url: pathToFileURL(text).href, name };
  throw new TypeError(
    `A module is named by a file URL or an absolute path, not ${JSON.stringify(text)}. ` +
      "Make one with new URL(relativePath, import.meta.url).",
  );
}

export async function importFunction({ url, name }: ModuleExport): Promise<Function> {
  const exported: Record<string, unknown> = await import(url);
  const found = exported[name];
  if (typeof found === "function") return found;
  const names = Object.keys(exported).join(", ") || "nothing";
  throw new TypeError(`${url} exports no class or function "${name}". It exports ${names}.`);
}

/** Node refuses to start a worker from a file with `--input-type`. Other flags are inherited. */
export function workerFlags(): { execArgv?: string[] } {
  const isInputType = (flag: string | undefined): boolean =>
    flag?.startsWith("--input-type") ?? false;
  const { execArgv } = process;
  if (!execArgv.some(isInputType)) return {};
  const isKept = (flag: string, index: number): boolean =>
    !isInputType(flag) && execArgv[index - 1] !== "--input-type";
  return { execArgv: execArgv.filter(isKept) };
}
