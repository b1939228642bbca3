const CAPACITY = 1024 * 1024;
/** Longer texts are left to the port, which copies them faster. */
export const MAX_TEXT_LENGTH = 4096;

/** The places in the head of a ring. Those of the two sides lie on different cache lines. */
const WRITTEN = 0;
const POSTED = 1;
const READ = 16;
const IS_ALERT = 32;
const HEAD_BYTES = 192;
/** A record starts with its length and its stamp. */
const RECORD_BYTES = 8;
/** As a length, it says that the next record is at the start. */
const WRAP = -1;

export function ringMemory(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEAD_BYTES + CAPACITY);
}

/**
 * A queue of texts in shared memory, from one thread to another, beside a port. Each record is
 * stamped with the number of packets posted on the port before it, so the two keep one order.
 */
export class Ring {
  private readonly head: Int32Array;
  private readonly words: Int32Array;
  private readonly bytes: Buffer;
  /** Where this side writes or reads next. */
  private position = 0;

  constructor(memory: SharedArrayBuffer) {
    this.head = new Int32Array(memory, 0, HEAD_BYTES / 4);
    this.words = new Int32Array(memory, HEAD_BYTES);
    this.bytes = Buffer.from(memory, HEAD_BYTES);
  }

  /** How many packets the writer has posted. It wraps round, as the stamps do. */
  get posted(): number {
    return Atomics.load(this.head, POSTED);
  }

  get isEmpty(): boolean {
    return Atomics.load(this.head, READ) === Atomics.load(this.head, WRITTEN);
  }

  countPosted(): void {
    Atomics.add(this.head, POSTED, 1);
  }

  /** Says whether the reader will look again by itself, and tells whether that held before. */
  setAlert(isAlert: boolean): boolean {
    return Atomics.exchange(this.head, IS_ALERT, isAlert ? 1 : 0) === 1;
  }

  /** Tells whether there was room. */
  write(text: string): boolean {
    const { head, words } = this;
    const read = Atomics.load(head, READ);
    // Leaves a gap, so that a full ring never looks empty and a `WRAP` always fits.
    const needed = 2 * RECORD_BYTES + 3 * text.length;
    let start = this.position;
    if (start >= read && start + needed >= CAPACITY) {
      if (needed >= read) return false;
      words[start >> 2] = WRAP;
      start = 0;
    } else if (start < read && start + needed >= read) return false;
    const length = this.bytes.write(text, start + RECORD_BYTES);
    words[start >> 2] = length;
    words[(start >> 2) + 1] = this.posted;
    this.position = endOf(start, length);
    Atomics.store(head, WRITTEN, this.position);
    return true;
  }

  /** The next text, unless there is none or a packet comes before it. */
  read(packetsTaken: number): string | undefined {
    const { head, words } = this;
    if (this.position === Atomics.load(head, WRITTEN)) return undefined;
    const start = words[this.position >> 2] === WRAP ? 0 : this.position;
    if (words[(start >> 2) + 1] !== packetsTaken) return undefined;
    const length = words[start >> 2] ?? 0;
    const text = this.bytes.toString(
      undefined,
      start + RECORD_BYTES,
      start + RECORD_BYTES + length,
    );
    this.position = endOf(start, length);
    Atomics.store(head, READ, this.position);
    return text;
  }
}

function endOf(start: number, length: number): number {
  return (start + RECORD_BYTES + length + 3) & ~3;
}
