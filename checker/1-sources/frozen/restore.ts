import path from "node:path";
import { cached, digest } from "../../../base/cache/folders.js";
import { isFile, realFolder, writeInside } from "../../../base/files/disk.js";
import { isJavaScriptFile, isTypeScriptFile } from "../../../base/files/extensions.js";
import { parseJson, readJson, recordOf } from "../../../base/files/json.js";
import { readText } from "../../../base/files/text.js";
import { readManifest } from "../../../base/packages/manifest.js";
import type { Package } from "../../../base/packages/package.js";
import { REPORT_FILE } from "./folders.js";
import { type FrozenReport, type ScriptExports, parseReport } from "./format.js";

export function isReportFolder(folder: string): boolean {
  return isFile(path.join(folder, REPORT_FILE)) && !isFile(path.join(folder, "package.json"));
}

/** Nothing for a report that cannot be read, which is refused when it is opened. */
export function originOf(folder: string): unknown {
  const file = path.join(folder, REPORT_FILE);
  const text = isFile(file) ? readText(file) : "";
  return text.includes('"origin":') ? recordOf(parseJson(text)).origin : undefined;
}

/** Lays a frozen report out in the cache as the package that it was made from. */
export async function openReport(folder: string, label: string): Promise<Package> {
  const file = path.join(folder, REPORT_FILE);
  const name = path.join(label, REPORT_FILE);
  const report = parseReport(readJson(file, name), name);
  const project = await cached(`report-${digest(readText(file))}`, (staging) => {
    restore(report, staging, `node_modules/${report.name}`);
    return Promise.resolve();
  });
  const root = realFolder(path.join(project, "node_modules", report.name));
  const isHeld = (each: string): boolean => each in report.texts || !isTypeScriptFile(each);
  const files = new Set(report.files.filter(isHeld));
  const unrecorded = new Set(report.files.filter((each) => !isHeld(each)));
  const manifest = readManifest(root, label);
  const opened = { label, root, manifest, files, unrecorded, local: false, report: file };
  reports.set(opened, report);
  return opened;
}

const reports = new WeakMap<Package, FrozenReport>();

/** The report that a package was restored from. A copy of the package, as in a worker, reads it anew. */
export function reportOf(subject: Package): FrozenReport | undefined {
  if (subject.report !== undefined && !reports.has(subject)) {
    reports.set(subject, parseReport(readJson(subject.report), subject.report));
  }
  return reports.get(subject);
}

/** An early report holds only the scripts that Node loads. */
export function isKnown(subject: Package, file: string): boolean {
  const report = reportOf(subject);
  return !report || Object.hasOwn(report.scripts, file);
}

/** Writes the package into the folder `place` of a project, and its dependencies beside it. */
export function restore(report: FrozenReport, project: string, place: string): void {
  for (const file of report.files.filter(isJavaScriptFile)) {
    const script = Object.hasOwn(report.scripts, file) ? report.scripts[file] : undefined;
    writeInside(project, `${place}/${file}`, script ? standIn(script) : "");
  }
  for (const [file, lines] of Object.entries(report.texts)) {
    writeInside(project, `${place}/${file}`, lines.join("\n"));
  }
  for (const [file, lines] of Object.entries(report.dependencies)) {
    const isNested = file.startsWith(`${report.name}/`);
    writeInside(
      project,
      isNested ? place + file.slice(report.name.length) : `node_modules/${file}`,
      lines.join("\n"),
    );
  }
}

/** JavaScript in which a lexer finds what it found in the original. It is never run. */
export function standIn({ module, names, unseen = [], open }: ScriptExports): string {
  const quoted = names.map((name) => JSON.stringify(name));
  const lines = module
    ? ["const value = 0;", `export { ${quoted.map((name) => `value as ${name}`).join(", ")} };`]
    : quoted.map((name) => `exports[${name}] = 0;`);
  const rest = module ? 'export * from "unknown";' : '__exportStar(require("unknown"), exports);';
  // Node's lexer gives up at a computed key.
  const keys = ["[0]", ...unseen.map((name) => JSON.stringify(name))].map((key) => `${key}: 0`);
  const hidden = module || unseen.length === 0 ? [] : [`module.exports = { ${keys.join(", ")} };`];
  return [...hidden, ...lines, ...(open ? [rest] : [])].join("\n");
}
