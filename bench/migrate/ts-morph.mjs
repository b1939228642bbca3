// The peer by types: the language service's rename, of which the project's own files are saved.

import { Project } from "ts-morph";

const { entry, owner, from, to } = JSON.parse(process.argv[2]);
const project = new Project({ tsConfigFilePath: "tsconfig.json" });
const file = project.addSourceFileAtPath(`node_modules/effect/dist/dts/${entry}.d.ts`);
const declaration = owner
  ? file.getInterfaceOrThrow(owner).getPropertyOrThrow(from)
  : file.getVariableDeclarationOrThrow(from);
declaration.rename(to, { usePrefixAndSuffixText: true });
for (const source of project.getSourceFiles()) {
  if (!source.isInNodeModules() && !source.isSaved()) source.saveSync();
}
