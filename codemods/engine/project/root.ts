import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../../../base/errors.js";
import { isFile, realFolder, upwards } from "../../../base/files/disk.js";
import { isWithin } from "../../../base/files/paths.js";
import { workspaceRootOf } from "../../../base/packages/workspace.js";

/** The workspace or package that `cwd` lies in. Nothing outside it is ever written. */
export async function projectRoot(cwd: string): Promise<string> {
  if (!fs.existsSync(cwd)) throw new EvenkeelError(`The folder ${cwd} does not exist.`);
  const folder = realFolder(cwd);
  const home = upwards(folder).find((each) => isFile(path.join(each, "package.json")));
  return home === undefined ? folder : workspaceRootOf(realFolder(home));
}

/** The real places of the paths that a user named. */
export function resolvePaths(paths: readonly string[], cwd: string, root: string): string[] {
  return (paths.length > 0 ? paths : ["."]).map((name) => {
    const place = path.resolve(cwd, name);
    if (!fs.existsSync(place)) throw new EvenkeelError(`${name} does not exist. Check the path.`);
    const real = realFolder(place);
    if (isWithin(real, root)) return real;
    throw new EvenkeelError(
      `${name} is outside the project in ${root}. Run evenkeel where it lies.`,
    );
  });
}
