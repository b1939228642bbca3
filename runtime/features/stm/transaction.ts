import { isThenable } from "../../kernel/values.js";

/**
 * A transaction in progress.
 *
 * @sealed
 */
export interface Transaction {
  /** Runs after the outermost transaction has committed. Hooks run in the order given. */
  afterCommit(hook: () => void): void;
  /** Runs after this transaction has been rolled back. The last hook runs first. */
  afterRollback(hook: () => void): void;
}

class Journal implements Transaction {
  readonly undo: (() => void)[] = [];
  readonly commits: (() => void)[] = [];
  readonly rollbacks: (() => void)[] = [];
  isOpen = true;

  afterCommit(hook: () => void): void {
    requireOpen(this);
    this.commits.push(hook);
  }

  afterRollback(hook: () => void): void {
    requireOpen(this);
    this.rollbacks.push(hook);
  }
}

// Transactions are synchronous, so they never overlap: writing in place with an undo log is enough.
let active: Journal | undefined;

/** Runs `body` as one step, which a throw undoes. Inside another transaction it becomes a part. */
export function atomic<T>(body: (txn: Transaction) => T): T {
  const outer = active;
  const journal = (active = new Journal());
  let result: T;
  try {
    result = body(journal);
    if (isThenable(result)) {
      result.then(undefined, () => undefined);
      throw new TypeError(
        "A transaction is synchronous. Await before or after atomic, not inside.",
      );
    }
  } catch (error) {
    journal.isOpen = false;
    active = outer;
    for (const step of journal.undo.toReversed()) step();
    const failures = runAll(journal.rollbacks.toReversed());
    throw failures.length > 0
      ? new AggregateError([error, ...failures], "A rollback hook failed.")
      : error;
  }
  journal.isOpen = false;
  active = outer;
  commit(journal, outer);
  return result;
}

function commit(journal: Journal, outer: Journal | undefined): void {
  if (!outer) {
    const failures = runAll(journal.commits);
    if (failures.length > 0) throw failures[0];
    return;
  }
  for (const list of ["undo", "commits", "rollbacks"] as const) {
    for (const step of journal[list]) outer[list].push(step);
  }
}

function runAll(hooks: readonly (() => void)[]): unknown[] {
  const failures: unknown[] = [];
  for (const hook of hooks) {
    try {
      hook();
    } catch (error) {
      failures.push(error);
    }
  }
  return failures;
}

export function requireOpen(txn: Transaction): void {
  if (txn instanceof Journal && txn.isOpen) return;
  throw new Error(
    "This needs the txn of an atomic block that is still running. Outside one, use ref.single.",
  );
}

export function onUndo(step: () => void): void {
  active?.undo.push(step);
}

/** Runs a task now, or else when the transaction in progress commits. */
export function whenCommitted(task: () => void, onRollback: () => void): void {
  if (!active) return task();
  active.afterCommit(task);
  active.afterRollback(onRollback);
}
