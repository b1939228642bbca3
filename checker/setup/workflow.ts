import fs from "node:fs";
import path from "node:path";
import { relativePath, upwards } from "../sources/disk.js";
import { shellWord } from "../sources/git.js";

export interface PackageManager {
  /** The folder of the lockfile. */
  readonly root: string;
  readonly install: readonly string[];
  /** The command that adds a dev dependency. */
  readonly add: string;
  /** Runs the project's own evenkeel, and never looks for one in a registry. */
  readonly run: string;
  readonly build: string;
}

export function packageManagerOf(folder: string): PackageManager {
  for (const root of upwards(folder)) {
    const has = (name: string): boolean => fs.existsSync(path.join(root, name));
    if (has("pnpm-lock.yaml") || has("pnpm-workspace.yaml")) {
      const install = ["corepack enable", "pnpm install --frozen-lockfile"];
      return {
        root,
        install,
        add: "pnpm add --save-dev",
        run: "pnpm exec evenkeel",
        build: "pnpm run build",
      };
    }
    if (has("yarn.lock")) {
      const install = [
        "corepack enable",
        `yarn install ${has(".yarnrc.yml") ? "--immutable" : "--frozen-lockfile"}`,
      ];
      return {
        root,
        install,
        add: "yarn add --dev",
        run: `yarn ${has(".yarnrc.yml") ? "" : "--silent "}run evenkeel`,
        build: "yarn run build",
      };
    }
    if (has("package-lock.json")) return npmAt(root, folder, "npm ci");
  }
  return npmAt(folder, folder, "npm install");
}

function npmAt(root: string, folder: string, install: string): PackageManager {
  const run = path.posix.join(relativePath(folder, root), "node_modules/.bin/evenkeel");
  return { root, install: [install], add: "npm install --save-dev", run, build: "npm run build" };
}

export interface Needs {
  /** The command that the user builds with, if they named one. */
  readonly build: string | undefined;
  /** Some package's output cannot be emitted from a tsconfig. */
  readonly isPrebuilt: boolean;
  /** Some package has a frozen report. */
  readonly hasBaseline: boolean;
}

/** A GitHub Actions workflow that gates the package or workspace in `folder`. */
export function workflowFor(repository: string, folder: string, needs: Needs): string {
  const manager = packageManagerOf(folder);
  const build = needs.build ?? (needs.isPrebuilt ? manager.build : undefined);
  const flags = build === undefined ? "" : ` --build ${shellWord(build)}`;
  // A pull request is checked out as a merge, whose first parent is the branch that it targets.
  const check = `${manager.run} check${flags}${needs.hasBaseline ? "" : " --against git:HEAD~1"}`;
  const step = (command: string, place: string, condition?: string): string[] => [
    `      - run: ${scalar(command)}`,
    ...(condition ? [`        if: ${condition}`] : []),
    ...(place === repository
      ? []
      : [`        working-directory: ${scalar(relativePath(repository, place))}`]),
  ];
  const lines = [
    "name: evenkeel",
    "",
    "on: pull_request",
    "",
    "permissions:",
    "  contents: read",
    "",
    "jobs:",
    "  compatibility:",
    "    runs-on: ubuntu-latest",
    "    steps:",
    "      - uses: actions/checkout@v4",
    ...(needs.hasBaseline ? [] : ["        with:", "          fetch-depth: 2"]),
    "      - uses: actions/setup-node@v4",
    "        with:",
    "          node-version: 22",
    ...manager.install.flatMap((command) => step(command, manager.root)),
    ...step(`${check} --format github`, folder),
    ...step(`${check} --format markdown >> "$GITHUB_STEP_SUMMARY"`, folder, "failure()"),
    ...step(`${manager.run} report${flags} --check`, folder),
  ];
  return `${lines.join("\n")}\n`;
}

/** YAML takes a JSON string wherever plain text would be misread. */
function scalar(text: string): string {
  return /^[\w./][^:#\n]*$/.test(text) ? text : JSON.stringify(text);
}
