/** As a reply, it makes an `ask` resolve to `value`. */
export class Success<T = unknown> {
  declare protected readonly nominal: never;
  constructor(readonly value: T) {}
}

/** As a reply, it makes an `ask` reject with `cause`. `pipeTo` sends it for a rejection. */
export class Failure {
  declare protected readonly nominal: never;
  constructor(readonly cause: unknown) {}
}
