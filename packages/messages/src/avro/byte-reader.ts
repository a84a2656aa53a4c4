import type { ByteWriter } from './byte-writer.ts';
import { bytesToUnscaled } from './decimal-bytes.ts';

const SHORT = 32;

/**
 * Short texts that were read lately, by hash. Accounts, codes and figures come again and again, so this
 * spares a native call for each, and a book then holds one copy of an account's name.
 */
const recent = new Array<string>(1 << 17).fill('');
const recentHashes = new Int32Array(recent.length);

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

  /** `likely` is returned if the bytes spell it, which saves looking them up. */
  string(likely = ''): string {
    return this.text('utf8', likely);
  }

  /** With one character for each byte, to use as a key. */
  bytes(likely = ''): string {
    return this.text('latin1', likely);
  }

  cents(): bigint {
    const size = this.long();
    const start = this.skip(size);
    return size > 0 && size <= 6
      ? BigInt(this.buffer.readIntBE(start, size))
      : bytesToUnscaled(this.buffer.subarray(start, this.at));
  }

  /** Passes over these bytes if they come next. */
  skipIfNext(bytes: Buffer): boolean {
    const { buffer, at: start } = this;
    if (bytes.length > this.left) return false;
    // From the end, where two series differ soonest.
    for (let at = bytes.length - 1; at >= 0; at--) if (buffer[start + at] !== bytes[at]) return false;
    this.at += bytes.length;
    return true;
  }

  copyLast(size: number, to: ByteWriter): void {
    to.part(this.buffer, this.at - size, this.at);
  }

  /** Returns where the skipped bytes start. */
  skip(size: number): number {
    if (size < 0 || size > this.left) throw new RangeError('the message ends too early');
    this.at += size;
    return this.at - size;
  }

  private text(encoding: 'utf8' | 'latin1', likely: string): string {
    const start = this.skip(this.long());
    const { buffer, at: end } = this;
    if (end === start) return '';
    if (isSpeltBy(likely, buffer, start, end, encoding === 'utf8' ? 0x7f : 0xff)) return likely;
    if (end - start > SHORT) return buffer.toString(encoding, start, end);

    let hash = 0;
    let bits = 0;
    for (let at = start; at < end; at++) {
      const byte = buffer[at] ?? 0;
      hash = (Math.imul(hash ^ byte, 0x01000193) + 1) | 0;
      bits |= byte;
    }
    if (bits >= 0x80 && encoding === 'utf8') return buffer.toString(encoding, start, end);
    // Each hash has two slots, or a quarter of 20,000 accounts would keep pushing each other out.
    const slot = (hash ^ (hash >>> 15)) & (recent.length - 2);
    if (recentHashes[slot] === hash && isSpeltBy(recent[slot] ?? '', buffer, start, end))
      return recent[slot] ?? '';
    if (recentHashes[slot + 1] === hash && isSpeltBy(recent[slot + 1] ?? '', buffer, start, end))
      return recent[slot + 1] ?? '';
    recentHashes[slot + 1] = recentHashes[slot] ?? 0;
    recent[slot + 1] = recent[slot] ?? '';
    recentHashes[slot] = hash;
    return (recent[slot] = internedIfWord(buffer.toString('latin1', start, end)));
  }
}

/**
 * A word such as a venue is soon used as a property's name. V8 then turns it into a forwarder to its own copy,
 * and every id or line that is made from a forwarder takes two bytes a character. This gets V8's copy at once.
 */
function internedIfWord(text: string): string {
  return /^[a-z-]+$/i.test(text) ? (Object.keys({ [text]: true })[0] ?? text) : text;
}

/** Whether a text has exactly these bytes as its characters, and none above `highest`. */
function isSpeltBy(text: string, bytes: Buffer, start: number, end: number, highest = 0xff): boolean {
  if (text.length !== end - start) return false;
  for (let at = end - 1; at >= start; at--) {
    const code = text.charCodeAt(at - start);
    if (code !== bytes[at] || code > highest) return false;
  }
  return true;
}
