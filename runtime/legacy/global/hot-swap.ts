/** Makes the actor that gets it handle the next messages with `behavior`. */
export class HotSwap<M = unknown> {
  declare protected readonly nominal: never;
  constructor(readonly behavior: { handle(message: M): unknown }["handle"]) {}
}

/** Makes the actor that gets it go back to the behaviour underneath. */
export const RevertHotSwap: unique symbol = Symbol.for("actors.RevertHotSwap");
export type RevertHotSwap = typeof RevertHotSwap;
