import { relativePath } from "../../../base/files/paths.js";
import { isPath } from "../config-files/document.js";
import { type ConfigText, openConfigs } from "../config-files/file.js";
import type { TextContext } from "../rules/text-context.js";
import type { ConfigFile } from "./api.js";

export function configFilesOf(glob: string, rule: string, textContext: TextContext): ConfigFile[] {
  return openConfigs(glob, rule, textContext).map((file) => ({
    name: relativePath(textContext.tree.root, file.file),
    entries: () =>
      file.document.fields
        .filter(({ section }) => !section)
        .toSorted((a, b) => a.start - b.start)
        .map(({ path, value }) => ({
          path,
          value: file.document.text.slice(value.start, value.end),
        })),
    set: (path, value) => set(file, path, value),
    remove: (path) => file.each(path, (field) => file.remove(field)),
    report: (path, note) => file.each(path, (field) => file.report(field, note)),
    mapIncludes: (change) => {
      for (const target of file.document.includes.toSorted((a, b) => b.start - a.start)) {
        const changed = change(target.text);
        if (changed !== target.text) file.restring(target, changed);
      }
    },
  }));
}

/** Of several fields with one path, the last one counts. */
function set(file: ConfigText, path: readonly string[], value: string): void {
  const field = file.find(path).findLast((each) => isPath(each.path, path));
  if (field) file.replace(field.value, value);
  else file.add(path, value);
}
