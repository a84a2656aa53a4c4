// A record is its hash, its line and its key: the name's length, the numbers, then two characters to a word.
const [HASH, LINE, KEY] = [0, 1, 2];

/**
 * The line on which each key was first seen. A Map of a million keys takes several times the
 * memory, and its sliced strings would keep the whole text of the file alive.
 */
export class FirstLines {
  private records = new Uint32Array(1024);
  /** Zero marks a free slot, so no record starts there. */
  private end = 1;
  private slots = new Uint32Array(256);
  private count = 0;

  /** The earlier line, or undefined after noting this one as the first. */
  claim(numbers: readonly [number, number, number], name: string, line: number): number | undefined {
    const size = KEY + 1 + numbers.length + Math.ceil(name.length / 2);
    const hash = this.draft(numbers, name, line, size);
    const { records, slots, end } = this;
    let slot = hash & (slots.length - 1);
    for (let held = slots[slot]; held; held = slots[slot]) {
      if (records[held + HASH] === hash && this.equalsDraft(held, size)) return records[held + LINE];
      slot = (slot + 1) & (slots.length - 1);
    }
    slots[slot] = end;
    this.end += size;
    this.count += 1;
    if (this.count * 2 > slots.length) this.spread();
    return undefined;
  }

  /** Writes a record after the last one, without keeping it yet. */
  private draft(numbers: readonly number[], name: string, line: number, size: number): number {
    if (this.end + size > this.records.length) {
      const larger = new Uint32Array((this.end + size) * 2);
      larger.set(this.records);
      this.records = larger;
    }
    const { records, end } = this;
    let next = end + KEY;
    records[next++] = name.length;
    for (const number of numbers) records[next++] = number;
    for (let at = 0; at < name.length; at += 2)
      records[next++] = name.charCodeAt(at) | (name.charCodeAt(at + 1) << 16);

    let hash = 0;
    for (let at = end + KEY; at < next; at += 1) hash = mixed(hash ^ (records[at] ?? 0));
    records[end + HASH] = hash;
    records[end + LINE] = line;
    return hash;
  }

  private equalsDraft(held: number, size: number): boolean {
    for (let at = KEY; at < size; at += 1) {
      if (this.records[held + at] !== this.records[this.end + at]) return false;
    }
    return true;
  }

  private spread(): void {
    const slots = new Uint32Array(this.slots.length * 2);
    for (const held of this.slots) {
      if (held === 0) continue;
      let slot = (this.records[held + HASH] ?? 0) & (slots.length - 1);
      while (slots[slot]) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = held;
    }
    this.slots = slots;
  }
}

function mixed(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x9e3779b1);
  return (product ^ (product >>> 15)) >>> 0;
}
