import { dayFromEpoch, type Day } from '@exdate/rules';
import { memoized } from '../memoized.ts';
import { bytesToUnscaled } from './decimal-bytes.ts';

const dayText = memoized(dayFromEpoch);

/** Reads Avro values one after another, and throws rather than read past the end. */
export class ByteReader {
  constructor(
    private readonly bytes: Buffer,
    private at: number,
  ) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  long(): number {
    let zigzag = 0;
    for (let weight = 1; weight < 2 ** 70; weight *= 0x80) {
      const byte = this.bytes[this.skip(1)] ?? 0;
      zigzag += (byte & 0x7f) * weight;
      if (byte < 0x80) return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
    }
    throw new RangeError('a number runs on for more than 10 bytes');
  }

  string(): string {
    const start = this.skip(this.long());
    return this.bytes.toString('utf8', start, this.at);
  }

  date(): Day {
    return dayText(this.long());
  }

  cents(): bigint {
    const size = this.long();
    const start = this.skip(size);
    return size > 0 && size <= 6
      ? BigInt(this.bytes.readIntBE(start, size))
      : bytesToUnscaled(this.bytes.subarray(start, this.at));
  }

  /** The rest of the message with one character for each byte, to use as a key. */
  rest(): string {
    return this.bytes.toString('latin1', this.at);
  }

  /** Returns where the skipped bytes start. */
  skip(size: number): number {
    if (size < 0 || size > this.left) throw new RangeError('the message ends too early');
    this.at += size;
    return this.at - size;
  }
}
