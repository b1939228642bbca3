// The native compiler says whether an edit breaks the consumer. It shares nothing with the checker.

import fs from "node:fs";
import path from "node:path";
import { ts } from "@ts-morph/common";
import { API } from "typescript/sync";
import { nodesOf, parse } from "./syntax.mjs";
import { edited, originalOf } from "./workspace.mjs";

const UNUSED_EXPECT_ERROR = 2578;
const compilerOptions = {
  strict: true,
  target: "esnext",
  module: "preserve",
  moduleResolution: "bundler",
  jsx: "preserve",
  types: ["*"],
  noEmit: true,
  // Only files that are asked about are checked, and the package's own are among them.
  skipLibCheck: false,
  // To the compiler, tsd's `expectType` is a test of assignability. Its entry loads a compiler.
  paths: { tsd: ["./node_modules/tsd/dist/lib/assertions/assert.d.ts"] },
};

export class Judge {
  /** The package's declaration files that the consumer's imports reach, relative to its folder. */
  files;
  #workspace;
  #config;
  #api;
  #snapshot;
  #ownErrors;
  #failingLines;

  constructor(workspace) {
    const { modules, consumerFiles } = workspace;
    this.#workspace = workspace;
    this.#config = path.join(modules, "../tsconfig.json");
    fs.writeFileSync(this.#config, JSON.stringify({ compilerOptions, files: consumerFiles }));
    this.#api = new API({ cwd: path.dirname(modules) });
    this.#snapshot = this.#api.createSnapshot({ openProjects: [this.#config] });
    const { program } = this.#snapshot.getConfiguredProject(this.#config);
    this.files = program
      .getSourceFileNames()
      .map((file) => path.relative(workspace.new, file))
      .filter((file) => /\.d\.[cm]?ts$/.test(file) && !/^\.\.|node_modules/.test(file))
      .toSorted();
    this.#ownErrors = new Set(this.#errorsOfPackage(program));
    this.#failingLines = new Set([
      ...this.#errorsOfConsumer(program).map(({ place }) => place),
      ...consumerFiles.flatMap((file) => linesMeantToFail(file, modules)),
    ]);
  }

  /** The consumer's first new error, unless the mutant has new errors of its own. */
  errorWith({ file, edits }) {
    const text = edited(originalOf(this.#workspace, file), edits);
    const mutated = path.join(this.#workspace.new, file);
    let error;
    this.#api.runWithTemporaryFileUpdate(this.#snapshot, mutated, text, (snapshot) => {
      const { program } = snapshot.getConfiguredProject(this.#config);
      if (program.getSyntacticDiagnostics(mutated).length > 0) return;
      if (this.#errorsOfPackage(program).some((each) => !this.#ownErrors.has(each))) return;
      error = this.#errorsOfConsumer(program).find(({ place }) => !this.#failingLines.has(place));
    });
    return error && `${error.place} TS${error.code}: ${error.text}`;
  }

  close() {
    this.#api.close();
  }

  #errorsOfPackage(program) {
    const files = this.files.map((file) => path.join(this.#workspace.new, file));
    return program
      .getSemanticDiagnostics(files)
      .map(({ fileName, code, text }) => `${fileName} ${code} ${text}`);
  }

  #errorsOfConsumer(program) {
    const { modules, consumerFiles } = this.#workspace;
    return program
      .getSemanticDiagnostics(consumerFiles)
      .filter(({ code }) => code !== UNUSED_EXPECT_ERROR)
      .map(({ fileName, startPosition, code, text }) => {
        return { place: placeOf(modules, fileName, startPosition.line), code, text };
      });
  }
}

const placeOf = (modules, file, line) => `${path.relative(modules, file)}:${line + 1}`;

/** Code in tsd's `expectError` never worked, so no edit can break it. */
function linesMeantToFail(file, modules) {
  const source = parse(file, fs.readFileSync(file, "utf8"));
  return nodesOf(source)
    .filter((node) => ts.isCallExpression(node) && node.expression.getText() === "expectError")
    .flatMap((call) => {
      const [first, last] = [call.getStart(), call.end].map(
        (position) => source.getLineAndCharacterOfPosition(position).line,
      );
      return Array.from({ length: last - first + 1 }, (_, at) =>
        placeOf(modules, file, first + at),
      );
    });
}
