import { parentPort } from "node:worker_threads";
import { saveBytecode } from "../../base/cache/bytecode.js";
import { loadStandardLibrary } from "../../base/compiler/standard-library.js";
import { EvenkeelError } from "../../base/errors.js";
import type { Reply } from "./compiler.js";
import { type TaskRequest, perform } from "./tasks.js";

function post(reply: Reply<unknown>): void {
  parentPort?.postMessage(reply);
}

// Every task needs the compiler and its standard library, and the first may be a while in coming.
loadStandardLibrary();

parentPort?.on("message", (request: TaskRequest) => {
  void perform(request, (progress) => post({ progress })).then(
    (output) => {
      // A worker is terminated, and sees no exit event.
      saveBytecode();
      post({ output });
    },
    (error: unknown) => {
      if (!(error instanceof EvenkeelError)) throw error;
      post({ refusal: error.message });
    },
  );
});
