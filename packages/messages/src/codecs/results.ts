import type { Result, ResultTopic } from '@exdate/book';
import { memoized } from '@exdate/rules';
import type { ByteReader } from '../avro/byte-reader.ts';
import { ByteWriter } from '../avro/byte-writer.ts';
import { quickCodec, type QuickCodec } from '../avro/quick-codec.ts';
import type { Envelope } from '../outputs/flat.ts';
import { ENTRIES, RESULT_SCHEMAS } from '../schemas/results.ts';
import type { SchemaSet } from './schema-set.ts';

/** A series' holders follow each other on a topic, so what they share is encoded and decoded once for the run. */
class ResultCodec {
  readonly own: QuickCodec<object>;
  private readonly shared: QuickCodec<object>;
  private readonly writer = new ByteWriter();
  private written: object | undefined;
  private read = { shared: {}, bytes: Buffer.alloc(0) };

  constructor(topic: ResultTopic) {
    this.own = quickCodec(RESULT_SCHEMAS[topic].own);
    this.shared = quickCodec(RESULT_SCHEMAS[topic].shared);
  }

  bytesOf(shared: object): Buffer {
    if (shared !== this.written) {
      this.written = undefined;
      this.shared.write(this.writer.keep(0), shared);
      this.written = shared;
    }
    return this.writer.finish();
  }

  readShared(reader: ByteReader, message: Buffer): object {
    const { left } = reader;
    if (reader.endsWith(this.read.bytes)) reader.skip(left);
    else
      this.read = {
        shared: this.shared.read(reader),
        bytes: Buffer.from(message.subarray(message.length - left, message.length - reader.left)),
      };
    return this.read.shared;
  }
}

const codecOf = memoized((topic: ResultTopic) => new ResultCodec(topic));
const writer = new ByteWriter();

const idWriter = new ByteWriter();
const lastStem = { text: '', length: 0 };

/** A result's id as its key. The bytes are valid until the next call. */
export function encodeId({ id, stem, own }: Result): Buffer {
  const text = stem ?? id;
  if (text !== lastStem.text) {
    lastStem.text = text;
    lastStem.length = idWriter.keep(0).text(text).finish().length;
  }
  idWriter.keep(lastStem.length);
  return (stem !== undefined && 'account' in own ? idWriter.text(own.account) : idWriter).finish();
}

/** The bytes are valid until the next call. */
export function encodeResult(schemas: SchemaSet, result: Result, id: Buffer = encodeId(result)): Buffer {
  const { topic, revision, entry, factIndex, own, shared } = result;
  const codec = codecOf(topic);
  writer.start(schemas.idOf(topic)).long(id.length).raw(id).long(revision);
  codec.own.write(writer.long(entry === 'booking' ? 0 : 1).long(factIndex), own);
  return writer.raw(codec.bytesOf(shared)).finish();
}

/** Through avsc alone. A test holds the quick way against this one. */
export function encodeResultPlainly(
  schemas: SchemaSet,
  { topic, id, revision, entry, factIndex, own, shared }: Result,
): Buffer {
  return schemas.encode(topic, { id, revision, entry, fact_index: factIndex, ...own, ...shared });
}

export function decodeResult<T extends ResultTopic>(
  schemas: SchemaSet,
  topic: T,
  message: Buffer,
): Result<T> {
  const codec = codecOf(topic);
  const readQuickly = (reader: ByteReader): Result<T> | undefined => {
    const id = reader.string();
    const revision = reader.long();
    const entry = ENTRIES[reader.long()];
    const factIndex = reader.long();
    return (
      entry &&
      ({
        topic,
        id,
        revision,
        entry,
        factIndex,
        own: codec.own.read(reader),
        shared: codec.readShared(reader, message),
      } as Result<T>)
    );
  };
  return schemas.tryOwn(topic, message, readQuickly) ?? decodeResultPlainly(schemas, topic, message);
}

export function decodeResultPlainly<T extends ResultTopic>(
  schemas: SchemaSet,
  topic: T,
  message: Buffer,
): Result<T> {
  const {
    id,
    revision,
    entry,
    fact_index: factIndex,
    ...columns
  } = schemas.decode(topic, message) as Envelope & Record<string, unknown>;
  const part = (name: 'own' | 'shared'): object =>
    Object.fromEntries(RESULT_SCHEMAS[topic][name].fields.map((field) => [field.name, columns[field.name]]));
  return { topic, id, revision, entry, factIndex, own: part('own'), shared: part('shared') } as Result<T>;
}
