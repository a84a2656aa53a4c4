import type { ByteReader } from './byte-reader.ts';
import { ByteWriter } from './byte-writer.ts';

interface Codec<Value> {
  write(writer: ByteWriter, value: Value): void;
  read(reader: ByteReader): Value;
}

/** For a record inside another, such as a fact's series. In a run of the same one, it is encoded or decoded once. */
export function repeatingCodec<Value>(codec: Codec<Value>): Codec<Value> {
  const [writtenBytes, readBytes] = [new ByteWriter(), new ByteWriter()];
  let written: Value | undefined;
  let read: Value | undefined;
  return {
    write(writer, value) {
      if (value !== written || value === undefined) {
        written = undefined;
        codec.write(writtenBytes.keep(0), value);
        written = value;
      }
      writer.raw(writtenBytes.finish());
    },
    read(reader) {
      if (read !== undefined && reader.skipIfNext(readBytes.finish())) return read;
      const { left } = reader;
      read = codec.read(reader);
      reader.copyLast(left - reader.left, readBytes.keep(0));
      return read;
    },
  };
}
