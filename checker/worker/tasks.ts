import type { EmitJob, Emitted } from "../1-sources/building/emit.js";
import type { Analysis, AnalysisJob, Observer } from "../6-analysis/job.js";
import type { Description, DescriptionJob } from "../reports/describe.js";

/** The work that needs a compiler, with what each kind takes and gives. */
export interface Tasks {
  readonly analyse: { readonly input: AnalysisJob; readonly output: Analysis };
  readonly emit: { readonly input: EmitJob; readonly output: Emitted | undefined };
  readonly describe: { readonly input: DescriptionJob; readonly output: Description };
}

export type TaskName = keyof Tasks;

export interface TaskRequest<Name extends TaskName = TaskName> {
  readonly name: Name;
  readonly input: Tasks[Name]["input"];
}

type Performers = {
  readonly [Name in TaskName]: (
    input: Tasks[Name]["input"],
    observer: Observer,
  ) => Promise<Tasks[Name]["output"]>;
};

const PERFORMERS: Performers = {
  analyse: async (job, observer) =>
    (await import("../6-analysis/analyse.js")).analyse(job, observer),
  emit: async (job) => (await import("../1-sources/building/emit.js")).emit(job),
  describe: async (job) => (await import("../reports/describe.js")).describe(job),
};

/** Does a task in this thread, and loads the compiler only then. */
export function perform<Name extends TaskName>(
  { name, input }: TaskRequest<Name>,
  observer: Observer,
): Promise<Tasks[Name]["output"]> {
  return PERFORMERS[name](input, observer);
}
