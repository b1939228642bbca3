import { parentPort } from "node:worker_threads";
import { EvenkeelError } from "../errors.js";
import { saveBytecode } from "../startup/code-cache.js";
import { loadStandardLibrary } from "../surface/compiler.js";
import type { Reply } from "./compiler.js";
import { type Request, perform } from "./tasks.js";

function post(reply: Reply<unknown>): void {
  parentPort?.postMessage(reply);
}

// Every task needs the compiler and its standard library, and the first may be a while in coming.
loadStandardLibrary();

parentPort?.on("message", (request: Request) => {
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
