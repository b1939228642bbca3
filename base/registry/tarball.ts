import fs from "node:fs";
import { EvenkeelError, reasonOf } from "../errors.js";
import { leadsOut } from "../files/paths.js";

const MAX_UNPACKED_BYTES = 2 ** 30;
const MAX_ENTRIES = 200_000;

/** Unpacks the regular files of a package tarball into `folder`. Links are dropped, as npm does. */
export async function unpack(tarball: string, folder: string, label: string): Promise<void> {
  const tar = await import("tar");
  let bytes = 0;
  let entries = 0;
  const admit = (name: string, size: number): void => {
    bytes += size;
    entries += 1;
    if (leadsOut(name)) throw new Error(`its entry ${JSON.stringify(name)} leaves the package`);
    if (bytes > MAX_UNPACKED_BYTES) throw new Error("it unpacks to more than the limit of 1 GB");
    if (entries > MAX_ENTRIES) throw new Error(`it has more than ${MAX_ENTRIES} entries`);
  };
  fs.mkdirSync(folder, { recursive: true });
  try {
    tar.extract({
      file: tarball,
      cwd: folder,
      sync: true,
      strict: true,
      strip: 1,
      preserveOwner: false,
      filter: (name, entry) => {
        admit(name, entry.size);
        if (!("type" in entry)) return false;
        entry.mode = 0o644;
        return entry.type.endsWith("File");
      },
    });
  } catch (error) {
    throw new EvenkeelError(
      `${label} is not a usable package tarball: ${reasonOf(error)}. Make one with \`npm pack\`.`,
      { cause: error },
    );
  }
}
