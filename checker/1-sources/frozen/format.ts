import { EvenkeelError } from "../../../base/errors.js";
import { isRecord } from "../../../base/files/json.js";
import { isPackageName } from "../../../base/packages/names.js";
import { requireKnownFormat } from "../../../base/stored/format.js";

export const REPORT_FORMAT = 1;

/** What a JavaScript file exports, in place of the file. */
export interface ScriptExports {
  readonly module: boolean;
  readonly names: readonly string[];
  /** Further names that `require` gets, and that Node does not offer to `import`. */
  readonly unseen?: readonly string[];
  /** It may export more than could be listed. */
  readonly open: boolean;
  /** It is CommonJS that sets `__esModule`. */
  readonly transpiled?: boolean;
  /** The methods and accessors of the classes that it exports, as `name` or `static name`. */
  readonly classes?: Readonly<Record<string, readonly string[]>>;
}

const FAULT_KINDS = [
  "absent-package",
  "optional-package",
  "missing-file",
  "inexact-path",
  "unresolved",
  "missing-name",
  "wrong-format",
  "unparsable",
  "required-module",
  "top-level-await",
  "new-syntax",
] as const;

/** Something that keeps a file from loading. */
export interface Fault {
  readonly kind: (typeof FAULT_KINDS)[number];
  /** What tells it from others of its kind, wherever it is: a package, a file or a construct. */
  readonly subject: string;
  /** What the file does, as the rest of a sentence. */
  readonly says: string;
  readonly file: string;
  readonly line: number;
  /** The versions of Node that are free of it, if any are. */
  readonly needs?: string;
  /** For one that lies in what a dependency offers: which that is, and what is asked of it. */
  readonly dependency?: string;
  readonly use?: string;
}

/** What following the imports of each entry and command has shown. */
export interface Loading {
  /** Each with the ids of the routes that run into it. */
  readonly faults: readonly (Fault & { readonly routes: readonly string[] })[];
  /** What is asked of dependencies, such as `require chalk`. */
  readonly uses: readonly string[];
}

/** All that a check needs of one version of a package. Texts are lists of lines, which diff well. */
export interface FrozenReport {
  readonly format: typeof REPORT_FORMAT;
  readonly name: string;
  readonly version: string;
  /**
   * Set by `init`: it was frozen from a `release`, or is a `draft` from a work tree that had none.
   * Any other report is of the work tree at the time of `report --release`.
   */
  readonly origin?: "release" | "draft";
  /** Every file that the package publishes. */
  readonly files: readonly string[];
  /** The package's manifests, and the declarations that its entries reach, with their maps. */
  readonly texts: Readonly<Record<string, readonly string[]>>;
  /** The same for its dependencies, by their paths below `node_modules`. */
  readonly dependencies: Readonly<Record<string, readonly string[]>>;
  readonly scripts: Readonly<Record<string, ScriptExports>>;
  /** The names in its declarations that its scripts give to members. Early reports lack them. */
  readonly members?: readonly string[];
  /** Early reports lack it, and hold only the scripts that Node loads. */
  readonly loading?: Loading;
}

export function parseReport(value: unknown, label: string): FrozenReport {
  requireKnownFormat(value, REPORT_FORMAT, label);
  if (isReport(value)) return value;
  throw new EvenkeelError(
    `${label} is not a whole frozen report. Restore it from version control.`,
  );
}

function isReport(value: unknown): value is FrozenReport {
  if (!isRecord(value) || value.format !== REPORT_FORMAT) return false;
  const isTable = (table: unknown, isRow: (row: unknown) => boolean): boolean =>
    isRecord(table) && Object.values(table).every(isRow);
  const isScript = (script: unknown): boolean =>
    isRecord(script) &&
    isStrings(script.names) &&
    isStrings(script.unseen ?? []) &&
    isTable(script.classes ?? {}, isStrings);
  return (
    typeof value.name === "string" &&
    isPackageName(value.name) &&
    typeof value.version === "string" &&
    isStrings(value.files) &&
    isTable(value.texts, isStrings) &&
    isTable(value.dependencies, isStrings) &&
    isTable(value.scripts, isScript) &&
    isStrings(value.members ?? []) &&
    (value.loading === undefined || isLoading(value.loading))
  );
}

function isLoading(value: unknown): boolean {
  const isFault = (fault: unknown): boolean =>
    isRecord(fault) &&
    FAULT_KINDS.some((kind) => kind === fault.kind) &&
    isStrings([fault.subject, fault.says, fault.file, fault.needs ?? ""]) &&
    typeof fault.line === "number" &&
    isStrings(fault.routes);
  if (!isRecord(value) || !Array.isArray(value.faults)) return false;
  return value.faults.every(isFault) && isStrings(value.uses);
}

function isStrings(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}
