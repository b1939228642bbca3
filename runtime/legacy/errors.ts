/** The test of `Future.filter` turned the value down. */
export class MatchError extends Error {
  override readonly name: string = "MatchError";
}

/** A message was sent to a bounded mailbox that had no room. */
export class MailboxFullError extends Error {
  override readonly name: string = "MailboxFullError";
}
