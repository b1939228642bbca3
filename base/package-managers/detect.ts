import { detect } from "package-manager-detector/detect";
import { upwards } from "../files/disk.js";

export interface DetectedManager {
  /** The command, such as `yarn`. */
  readonly name: string;
  /** With its generation where the flags differ by that, as in `yarn@berry`. */
  readonly agent: string;
}

/** What the lockfiles and manifests from `folder` up to `top` call for, or else npm. */
export async function detectManager(folder: string, top?: string): Promise<DetectedManager> {
  const found = await detect({ cwd: folder, stopDir: top ?? upwards(folder).at(-1) });
  return found ?? { name: "npm", agent: "npm" };
}
