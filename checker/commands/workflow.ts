import { relativePath } from "../../base/files/paths.js";
import { shellWord } from "../../base/processes/shell.js";
import type { ProjectCommands } from "./project-commands.js";

export interface WorkflowNeeds {
  readonly commands: ProjectCommands;
  /** The command that the user builds with, if they named one. */
  readonly build: string | undefined;
  /** The config file that the user named, if they did. */
  readonly config: string | undefined;
  /** Some package's output cannot be emitted from a tsconfig. */
  readonly isPrebuilt: boolean;
  /** Some package has a frozen report. */
  readonly hasBaseline: boolean;
}

/** A GitHub Actions workflow that gates the package or workspace in `folder`. */
export function workflowFor(repository: string, folder: string, needs: WorkflowNeeds): string {
  const { commands } = needs;
  const build = needs.build ?? (needs.isPrebuilt ? commands.build : undefined);
  const flags = [
    ...(build === undefined ? [] : [` --build ${shellWord(build)}`]),
    ...(needs.config === undefined ? [] : [` --config ${shellWord(needs.config)}`]),
  ].join("");
  // A pull request is checked out as a merge, whose first parent is the branch that it targets.
  const check = `${commands.run} check${flags}${needs.hasBaseline ? "" : " --against git:HEAD~1"}`;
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
    ...commands.install.flatMap((command) => step(command, commands.root)),
    ...step(`${check} --format github`, folder),
    ...step(`${check} --format markdown >> "$GITHUB_STEP_SUMMARY"`, folder, "failure()"),
    ...step(`${commands.run} report${flags} --check`, folder),
  ];
  return `${lines.join("\n")}\n`;
}

/** YAML takes a JSON string wherever plain text would be misread. */
function scalar(text: string): string {
  return /^[\w./][^:#\n]*$/.test(text) ? text : JSON.stringify(text);
}
