import { dayFromEpoch, type Day } from '@exdate/rules';
import { bytesToUnscaled } from './decimal-bytes.ts';

const SHORT = 32;

/**
 * Short texts that were read lately, by hash. Accounts, codes and figures come again and again, so this
 * spares a native call for each, and a book then holds one copy of an account's name.
 */
const recent = new Array<string>(1 << 16).fill('');

/** Reads Avro values one after another, and throws rather than read past the end. */
export class ByteReader {
  constructor(
    private readonly buffer: Buffer,
    private at: number,
  ) {}

  get left(): number {
    return this.buffer.length - this.at;
  }

  long(): number {
    const first = this.buffer[this.skip(1)] ?? 0;
    if (first < 0x80) return (first >> 1) ^ -(first & 1);
    let zigzag = first & 0x7f;
    for (let weight = 0x80; weight < 2 ** 70; weight *= 0x80) {
      const byte = this.buffer[this.skip(1)] ?? 0;
      zigzag += (byte & 0x7f) * weight;
      if (byte >= 0x80) continue;
      // As a small integer where it is one, which a million statements hold in half the room.
      if (zigzag < 2 ** 31) return (zigzag >> 1) ^ -(zigzag & 1);
      return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
    }
    throw new RangeError('a number runs on for more than 10 bytes');
  }

  flag(): boolean {
    return this.buffer[this.skip(1)] !== 0;
  }

  string(): string {
    return this.text('utf8');
  }

  /** With one character for each byte, to use as a key. */
  bytes(): string {
    return this.text('latin1');
  }

  date(): Day {
    return dayFromEpoch(this.long());
  }

  cents(): bigint {
    const size = this.long();
    const start = this.skip(size);
    return size > 0 && size <= 6
      ? BigInt(this.buffer.readIntBE(start, size))
      : bytesToUnscaled(this.buffer.subarray(start, this.at));
  }

  /** Whether what is left is exactly these bytes. */
  endsWith(bytes: Buffer): boolean {
    if (bytes.length !== this.left || bytes.length === 0) return false;
    for (let at = 0; at < bytes.length; at++) if (this.buffer[this.at + at] !== bytes[at]) return false;
    return true;
  }

  /** Returns where the skipped bytes start. */
  skip(size: number): number {
    if (size < 0 || size > this.left) throw new RangeError('the message ends too early');
    this.at += size;
    return this.at - size;
  }

  private text(encoding: 'utf8' | 'latin1'): string {
    const start = this.skip(this.long());
    const { buffer, at: end } = this;
    if (end - start > SHORT) return buffer.toString(encoding, start, end);

    let hash = 0;
    let bits = 0;
    for (let at = start; at < end; at++) {
      const byte = buffer[at] ?? 0;
      hash = Math.imul(hash ^ byte, 0x01000193) + 1;
      bits |= byte;
    }
    if (bits >= 0x80 && encoding === 'utf8') return buffer.toString(encoding, start, end);
    const slot = (hash ^ (hash >>> 16)) & 0xffff;
    const known = recent[slot] ?? '';
    let isSame = known.length === end - start;
    for (let at = start; isSame && at < end; at++) isSame = known.charCodeAt(at - start) === buffer[at];
    return isSame ? known : (recent[slot] = buffer.toString('latin1', start, end));
  }
}
