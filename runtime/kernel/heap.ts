export interface Ranked {
  readonly rank: number;
  /** Set by the heap, to keep equal ranks in order. */
  serial: number;
  /** Set by the heap; -1 outside it. */
  index: number;
}

/** A stable priority queue, lowest rank first, from which any entry can be removed. */
export class Heap<Entry extends Ranked> {
  private entries: Entry[] = [];
  private serial = 0;
  private peak = 0;

  get size(): number {
    return this.entries.length;
  }

  get first(): Entry | undefined {
    return this.entries[0];
  }

  add(entry: Entry): void {
    entry.serial = this.serial++;
    this.peak = Math.max(this.peak, this.entries.length);
    this.place(entry, this.entries.length);
  }

  remove(entry: Entry): boolean {
    const { index } = entry;
    if (index < 0) return false;
    entry.index = -1;
    const last = this.entries.pop();
    if (last && last !== entry) this.place(last, index);
    // An array does not always give back the room that it once needed.
    if (this.peak > 1024 && this.size < this.peak / 8) {
      this.entries = this.entries.slice();
      this.peak = this.size;
    }
    return true;
  }

  private place(entry: Entry, hole: number): void {
    const { entries } = this;
    for (;;) {
      const parent = hole > 0 ? entries[(hole - 1) >> 1] : undefined;
      const next = parent && precedes(entry, parent) ? parent : this.childBefore(entry, hole);
      if (!next) break;
      const vacated = next.index;
      entries[(next.index = hole)] = next;
      hole = vacated;
    }
    entries[(entry.index = hole)] = entry;
  }

  private childBefore(entry: Entry, index: number): Entry | undefined {
    const left = this.entries[2 * index + 1];
    const right = this.entries[2 * index + 2];
    const child = left && right && precedes(right, left) ? right : left;
    return child && precedes(child, entry) ? child : undefined;
  }
}

function precedes(a: Ranked, b: Ranked): boolean {
  return a.rank === b.rank ? a.serial < b.serial : a.rank < b.rank;
}
