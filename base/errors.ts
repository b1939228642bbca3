/** The job could not be done. The message names the input, the cause and the next step. */
export class EvenkeelError extends Error {
  /** Always `EvenkeelError`. */
  override readonly name: string = "EvenkeelError";
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}
