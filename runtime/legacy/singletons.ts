import { Kill, PoisonPill, ReceiveTimeout } from "../model/messages.js";

/** The messages that the runtime itself handles or sends. */
export const Actors = {
  /** Stops an actor once it has handled the messages before this one. */
  poisonPill(): PoisonPill {
    return PoisonPill;
  },

  /** Makes an actor fail once it has handled the messages before this one. */
  kill(): Kill {
    return Kill;
  },

  /** What an actor gets when it has been idle for too long. */
  receiveTimeout(): ReceiveTimeout {
    return ReceiveTimeout;
  },
} as const;
