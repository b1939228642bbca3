// The checker's second door, beside `index.ts`: what `codemods/` and `cli/` use of it beyond the public
// API. None of this is promised to users.

// Running a check as a part of another job.
export { type SourcePackage, openSource, published } from "./1-sources/open.js";
export { checkPackages } from "./commands/check.js";
export { type DetailedFinding, findDifferences } from "./commands/compare.js";
export { type Session, inSession } from "./session.js";

// Frozen reports, which hold the types of a version that is not installed.
export { frozenVersions, reportsOf } from "./1-sources/frozen/folders.js";
export { isReportFolder, openReport } from "./1-sources/frozen/restore.js";

// What a package offers, and what of that is exempt.
export { isExemptSymbol } from "./3-surface/tags.js";
export { loadSettings } from "./config/load.js";
export type { Exemptions, Settings } from "./config/settings.js";
export { isExemptEntry } from "./entries/exempt.js";
export { listRequests } from "./entries/requests.js";

// Questions about findings and their rules.
export { literal, nameOf } from "./7-verdict/acceptances/patterns.js";
export { isAcceptable, isFault } from "./7-verdict/breaks.js";
export { RULES, explain, traitsOf } from "./rules/catalog.js";
