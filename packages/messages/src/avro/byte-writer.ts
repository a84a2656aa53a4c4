import { daysSinceEpoch, type Day } from '@exdate/rules';
import { memoized } from '../memoized.ts';
import { unscaledToBytes } from './decimal-bytes.ts';

const dayNumber = memoized(daysSinceEpoch);
const SMALL = 2n ** 31n;

/** Writes the Avro of the fields that differ from record to record, into one reused buffer. */
export class ByteWriter {
  private buffer = Buffer.allocUnsafeSlow(4096);
  private length = 0;

  /** Starts a message with the Confluent header: a zero, then the schema's id. */
  start(schemaId: number): this {
    this.buffer[0] = 0;
    this.length = this.buffer.writeInt32BE(schemaId, 1);
    return this;
  }

  long(value: number): this {
    if (!Number.isSafeInteger(value * 2)) throw new RangeError(`${value} is not a countable whole number`);
    this.reserve(10);
    let zigzag = value < 0 ? -2 * value - 1 : 2 * value;
    for (; zigzag >= 0x80; zigzag = Math.floor(zigzag / 0x80))
      this.buffer[this.length++] = (zigzag % 0x80) | 0x80;
    this.buffer[this.length++] = zigzag;
    return this;
  }

  string(value: string): this {
    const size = Buffer.byteLength(value);
    this.long(size).reserve(size);
    if (size === value.length && size < 24) {
      // Short ASCII is quicker by hand than through a native call.
      for (let at = 0; at < size; at++) this.buffer[this.length + at] = value.charCodeAt(at);
    } else this.buffer.write(value, this.length);
    this.length += size;
    return this;
  }

  date(day: Day): this {
    return this.long(dayNumber(day));
  }

  cents(value: bigint): this {
    if (value >= SMALL || value < -SMALL) {
      const bytes = unscaledToBytes(value);
      return this.long(bytes.length).raw(bytes);
    }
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

  /** Valid until the next `start`. */
  finish(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(size: number): void {
    if (this.length + size <= this.buffer.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + size));
    this.buffer.copy(larger, 0, 0, this.length);
    this.buffer = larger;
  }
}
