// A record is its line and its key: the name's length, the numbers, then two characters to a word.
const [LINE, KEY] = [0, 1];

/** Records lie in pages, since growing one array would need room for them twice. */
const PAGE_WORDS = 2 ** 16;

/**
 * The line on which each key was first seen. A Map of a million keys takes several times the memory, and its
 * sliced strings would keep the whole text of the file alive.
 */
export class FirstLines {
  private page = new Uint32Array(PAGE_WORDS);
  private readonly pages = [this.page];
  /** The next free word of the last page. An address of zero marks a free slot, so no record starts there. */
  private end = 1;
  /** A hash and an address for each slot. With the hash here, a search seldom has to fetch a record. */
  private slots = new Uint32Array(256);
  private count = 0;

  /** The earlier line, or undefined after noting this one as the first. */
  claim(numbers: readonly [number, number, number], name: string, line: number): number | undefined {
    const size = KEY + 1 + numbers.length + Math.ceil(name.length / 2);
    if (this.end + size > PAGE_WORDS) {
      this.page = new Uint32Array(PAGE_WORDS);
      this.pages.push(this.page);
      this.end = 0;
    }
    const hash = this.draft(numbers, name, line);
    const { slots } = this;
    let slot = (2 * hash) & (slots.length - 1);
    for (let held = slots[slot + 1]; held; held = slots[slot + 1]) {
      if (slots[slot] === hash && this.equalsDraft(held, size)) return this.word(held + LINE);
      slot = (slot + 2) & (slots.length - 1);
    }
    slots[slot] = hash;
    slots[slot + 1] = (this.pages.length - 1) * PAGE_WORDS + this.end;
    this.end += size;
    this.count += 1;
    if (this.count * 4 > slots.length) this.spread();
    return undefined;
  }

  private word(address: number): number {
    return this.pages[Math.floor(address / PAGE_WORDS)]?.[address % PAGE_WORDS] ?? 0;
  }

  /** Writes a record after the last one, without keeping it yet, and returns its hash. */
  private draft(numbers: readonly number[], name: string, line: number): number {
    const { page, end } = this;
    let next = end + KEY;
    page[next++] = name.length;
    for (const number of numbers) page[next++] = number;
    for (let at = 0; at < name.length; at += 2) {
      page[next++] = name.charCodeAt(at) | (name.charCodeAt(at + 1) << 16);
    }

    let hash = 0;
    for (let at = end + KEY; at < next; at += 1) hash = mixed(hash ^ (page[at] ?? 0));
    page[end + LINE] = line;
    return hash;
  }

  private equalsDraft(held: number, size: number): boolean {
    for (let at = KEY; at < size; at += 1) {
      if (this.word(held + at) !== this.page[this.end + at]) return false;
    }
    return true;
  }

  private spread(): void {
    const slots = new Uint32Array(this.slots.length * 2);
    for (let at = 0; at < this.slots.length; at += 2) {
      const hash = this.slots[at] ?? 0;
      const held = this.slots[at + 1] ?? 0;
      if (held === 0) continue;
      let slot = (2 * hash) & (slots.length - 1);
      while (slots[slot + 1]) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = hash;
      slots[slot + 1] = held;
    }
    this.slots = slots;
  }
}

function mixed(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x9e3779b1);
  return (product ^ (product >>> 15)) >>> 0;
}
