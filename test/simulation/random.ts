import { createHash } from 'node:crypto';
import { exact } from '../model/fraction.ts';

/** A repeatable stream. Each purpose has its own, so a change to one leaves the others as they were. */
export class Random {
  private state: number;

  constructor(seed: number, purpose: string) {
    this.state = createHash('sha256').update(`${purpose} ${seed}`).digest().readUInt32BE();
  }

  /** From 0 up to 1. A Lehmer-style step, then MurmurHash3's finaliser to mix the low bits. */
  next() {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  chance(probability: number) {
    return this.next() < probability;
  }

  /** Both ends included. */
  between(least: number, most: number) {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  pick<T>(items: readonly T[]) {
    return items[this.between(0, items.length - 1)];
  }

  shuffled<T>(items: readonly T[]) {
    const keyed = items.map((item) => ({ item, key: this.next() }));
    return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
  }

  /** A decimal in the product's spelling, with no trailing zeros. */
  figure(least: number, most: number, places = 2) {
    return String(exact((least + this.next() * (most - least)).toFixed(places)));
  }
}
