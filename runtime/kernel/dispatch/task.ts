import { importFunction, type ModuleExport } from "../modules.js";

export interface Task extends ModuleExport {
  readonly args: readonly unknown[];
}

/** What the threads of a pool run. */
export default async function runTask(task: Task): Promise<unknown> {
  return Reflect.apply(await importFunction(task), undefined, task.args);
}
