import type { LogRecord } from '../log.ts';

/** What `subarray` makes its views with. `Buffer.from` takes twice as long, on checks that `field` has made. */
const View = Reflect.get(Buffer, Symbol.species) as new (
  memory: ArrayBufferLike,
  start: number,
  length: number,
) => Buffer;

/**
 * Adds the records of a batch's uncompressed body to `into`, skipping those before `from`. Keys and
 * values are views of `body`.
 */
export function decodeRecords(body: Buffer, baseOffset: number, from: number, into: LogRecord[]): void {
  const reader = new RecordReader(body);
  while (reader.at < body.length) {
    const length = reader.varint();
    const end = reader.at + length;
    if (length <= 0 || end > body.length) throw new RangeError('a record runs past the end of its batch');
    reader.at += 1; // attributes
    reader.skipVarint(); // timestamp delta
    const offset = baseOffset + reader.varint();
    if (offset >= from) {
      const record = { offset, key: reader.field(end), value: reader.field(end) };
      // With no headers, only their count is left.
      into.push(end - reader.at > 1 ? { ...record, headers: body.subarray(reader.at, end) } : record);
    }
    reader.at = end;
  }
}

export function headerNames({ headers }: LogRecord): string[] {
  if (!headers) return [];
  const reader = new RecordReader(headers);
  return Array.from({ length: reader.varint() }, () => {
    const name = String(reader.field(headers.length));
    reader.field(headers.length); // value
    return name;
  });
}

class RecordReader {
  at = 0;

  readonly #body: Buffer;
  // Asking a Buffer for these costs more than making the view, so `subarray` is avoided.
  readonly #memory: ArrayBufferLike;
  readonly #start: number;

  constructor(body: Buffer) {
    this.#body = body;
    this.#memory = body.buffer;
    this.#start = body.byteOffset;
  }

  varint(): number {
    let zigzag = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.#body[this.at++] ?? 0;
      zigzag |= (byte & 0x7f) << shift;
      if (byte < 0x80) return (zigzag >>> 1) ^ -(zigzag & 1);
    }
  }

  skipVarint(): void {
    while ((this.#body[this.at++] ?? 0) >= 0x80);
  }

  field(recordEnd: number): Buffer | null {
    const length = this.varint();
    if (length < 0) return null;
    const start = this.at;
    this.at += length;
    if (this.at > recordEnd) throw new RangeError('a field runs past the end of its record');
    return new View(this.#memory, this.#start + start, length);
  }
}
