import { relativePath } from "../../../base/files/paths.js";
import type { FileChange } from "../project/tree.js";

/**
 * A unified diff that `git apply` takes. It is made of bytes, so that it fits a file in any
 * encoding. `base` is the folder that its paths start from.
 */
export async function diffOf(changes: readonly FileChange[], base: string): Promise<Buffer> {
  const { structuredPatch } = await import("diff");
  const bytesAsText = (bytes: Buffer | undefined): string => bytes?.toString("latin1") ?? "";
  const lines = changes.flatMap(({ file, before, after }) => {
    const name = (side: string): string => quotedPath(`${side}/${relativePath(base, file)}`);
    const label = (side: string, bytes: Buffer | undefined): string =>
      bytes ? name(side) + (name(side).includes(" ") ? "\t" : "") : "/dev/null";
    const range = (start: number, count: number): string =>
      `${count === 0 ? start - 1 : start},${count}`;
    const { hunks } = structuredPatch("", "", bytesAsText(before), bytesAsText(after), "", "", {
      context: 3,
    });
    return [
      `diff --git ${name("a")} ${name("b")}`,
      ...(before ? [] : ["new file mode 100644"]),
      ...(after ? [] : ["deleted file mode 100644"]),
      `--- ${label("a", before)}`,
      `+++ ${label("b", after)}`,
      ...hunks.flatMap((hunk) => [
        `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
        ...hunk.lines,
      ]),
    ];
  });
  return Buffer.from(lines.map((line) => `${line}\n`).join(""), "latin1");
}

/** As git writes a path: in quotes with octal escapes, if it holds anything but plain ASCII. */
function quotedPath(name: string): string {
  const escaped = Buffer.from(name)
    .toString("latin1")
    .replaceAll(
      /[^ -~]|["\\]/g,
      (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`,
    );
  return escaped === name ? name : `"${escaped}"`;
}

/** Where a line of one text is in another. One that changed keeps its distance from the change's end. */
export async function lineMapper(from: string, to: string): Promise<(line: number) => number> {
  const { diffLines } = await import("diff");
  const parts = diffLines(from, to);
  return (line) => {
    let [old, fresh] = [1, 1];
    for (const [index, { added, removed, count }] of parts.entries()) {
      if (!added && line < old + count) {
        const next = parts[index + 1];
        return (
          fresh +
          (removed
            ? Math.max(0, (next?.added ? next.count : 0) - (old + count - line))
            : line - old)
        );
      }
      if (!added) old += count;
      if (!removed) fresh += count;
    }
    return fresh;
  };
}
