import { unscaledToBytes } from './decimal-bytes.ts';

const SMALL = 2n ** 31n;
/** Up to here a length takes one byte, and ASCII is quicker by hand than through a native call. */
const SHORT = 32;

/** Writes Avro values one after another, into one reused buffer. */
export class ByteWriter {
  private buffer = Buffer.allocUnsafeSlow(4096);
  private length = 0;
  /** By length, since making a view costs more than writing a small record. */
  private views: (Buffer | undefined)[] = [];

  /** Keeps the first bytes of what was written before, and writes on from there. */
  keep(length: number): this {
    this.length = length;
    return this;
  }

  /** Starts a message with the Confluent header: a zero, then the schema's id. */
  start(schemaId: number): this {
    const { buffer } = this;
    buffer[0] = 0;
    for (let at = 1; at <= 4; at++) buffer[at] = schemaId >> (32 - 8 * at);
    this.length = 5;
    return this;
  }

  long(value: number): this {
    this.reserve(10);
    const { buffer } = this;
    if (value === (value << 2) >> 2) {
      let zigzag = (value << 1) ^ (value >> 31);
      for (; zigzag >= 0x80; zigzag >>= 7) buffer[this.length++] = zigzag | 0x80;
      buffer[this.length++] = zigzag;
      return this;
    }
    if (!Number.isInteger(value) || !Number.isSafeInteger(value * 2))
      throw new RangeError(`${value} is not a countable whole number`);
    let zigzag = value < 0 ? -2 * value - 1 : 2 * value;
    for (; zigzag >= 0x80; zigzag = Math.floor(zigzag / 0x80)) buffer[this.length++] = (zigzag % 0x80) | 0x80;
    buffer[this.length++] = zigzag;
    return this;
  }

  flag(value: boolean): this {
    this.reserve(1);
    this.buffer[this.length++] = Number(value);
    return this;
  }

  string(value: string): this {
    const start = this.length;
    if (value.length <= SHORT && this.long(value.length).characters(value) < 0x80) return this;
    return this.keep(start).long(Buffer.byteLength(value)).text(value);
  }

  /** UTF-8 with no length before it. */
  text(value: string): this {
    const start = this.length;
    if (value.length <= SHORT && this.characters(value) < 0x80) return this;
    this.keep(start).reserve(3 * value.length);
    this.length += this.buffer.write(value, start);
    return this;
  }

  /** Takes one character for each byte. */
  bytes(value: string): this {
    this.long(value.length).characters(value);
    return this;
  }

  cents(value: bigint): this {
    if (value >= SMALL || value < -SMALL) return this.bytes(unscaledToBytes(value).toString('latin1'));
    const small = Number(value);
    const size = (40 - Math.clz32(small < 0 ? ~small : small)) >> 3;
    this.long(size).reserve(size);
    for (let shift = 8 * (size - 1); shift >= 0; shift -= 8) this.buffer[this.length++] = small >> shift;
    return this;
  }

  raw(bytes: Uint8Array): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** For a few bytes, which are quicker to copy by hand than through a view. */
  part(bytes: Buffer, start: number, end: number): this {
    this.reserve(end - start);
    const { buffer } = this;
    const shift = this.length - start;
    for (let at = start; at < end; at++) buffer[at + shift] = bytes[at] ?? 0;
    this.length += end - start;
    return this;
  }

  /** Valid until the next `start` or `keep`. */
  finish(): Buffer {
    const { length, buffer } = this;
    return length < 1024 ? (this.views[length] ??= buffer.subarray(0, length)) : buffer.subarray(0, length);
  }

  /** Writes the low byte of each character. Returns all the bits that the characters have. */
  private characters(value: string): number {
    this.reserve(value.length);
    const { buffer, length } = this;
    let bits = 0;
    for (let at = 0; at < value.length; at++) bits |= buffer[length + at] = value.charCodeAt(at);
    this.length += value.length;
    return bits;
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + size));
    this.buffer.copy(larger, 0, 0, this.length);
    [this.buffer, this.views] = [larger, []];
  }
}
