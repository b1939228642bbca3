import { parentPort } from "node:worker_threads";
import { CheckError } from "../errors.js";
import { analyse } from "./analyse.js";
import type { Job, Message } from "./job.js";

function post(message: Message): void {
  parentPort?.postMessage(message);
}

parentPort?.once("message", (job: Job) => {
  void analyse(job, (progress) => post({ progress })).then(
    (analysis) => post({ analysis }),
    (error: unknown) => {
      if (!(error instanceof CheckError)) throw error;
      post({ refusal: error.message });
    },
  );
});
