import { WORDING_COLUMNS, type Result, type ResultTopic } from '@exdate/book';
import { memoized, memoizedByIdentity } from '@exdate/rules';
import type { ByteReader } from '../avro/byte-reader.ts';
import { ByteWriter } from '../avro/byte-writer.ts';
import type { RecordSchema } from '../avro/fields.ts';
import { isOwnMeaning, meaningWriter } from '../avro/meaning-writer.ts';
import { quickCodec, type QuickCodec } from '../avro/quick-codec.ts';
import type { Envelope } from '../outputs/flat.ts';
import { ENTRIES, RESULT_SCHEMAS } from '../schemas/results.ts';
import type { SchemaSet } from './schema-set.ts';

type WriteColumns = (writer: ByteWriter, columns: object) => void;

/** A series' holders follow each other on a topic, so what they share is encoded once for the run. */
class ResultEncoder {
  private readonly writer = new ByteWriter();
  private readonly sharedBytes = new ByteWriter();
  private written: object | undefined;

  constructor(
    private readonly writeOwn: WriteColumns,
    private readonly writeShared: WriteColumns,
  ) {}

  write(schemaId: number, { revision, entry, factIndex, own, shared }: Result, id: Buffer): Buffer {
    const { writer, sharedBytes } = this;
    if (shared !== this.written) {
      this.written = undefined;
      this.writeShared(sharedBytes.keep(0), shared);
      this.written = shared;
    }
    writer.start(schemaId).long(id.length).raw(id).long(revision);
    this.writeOwn(writer.long(entry === 'booking' ? 0 : 1).long(factIndex), own);
    return writer.raw(sharedBytes.finish()).finish();
  }
}

/** One topic's results, in one version of its schema. It too decodes what holders share once for the run. */
class ResultCodec {
  readonly writer: ResultEncoder;
  readonly own: QuickCodec<object>;
  readonly shared: QuickCodec<object>;
  private lastRead = { shared: {}, bytes: Buffer.alloc(0) };

  constructor(
    private readonly topic: ResultTopic,
    version: RecordSchema,
  ) {
    const own = (this.own = partIn(version, RESULT_SCHEMAS[topic].own));
    const shared = (this.shared = partIn(version, RESULT_SCHEMAS[topic].shared));
    this.writer = new ResultEncoder(own.write.bind(own), shared.write.bind(shared));
  }

  read(reader: ByteReader, message: Buffer): Result | undefined {
    const { topic } = this;
    const id = reader.string();
    const revision = reader.long();
    const entry = ENTRIES[reader.long()];
    const factIndex = reader.long();
    if (!entry) return undefined;
    const own = this.own.read(reader);
    return { topic, id, revision, entry, factIndex, own, shared: this.readShared(reader, message) } as Result;
  }

  private readShared(reader: ByteReader, message: Buffer): object {
    const { left } = reader;
    if (left === 0 || left !== this.lastRead.bytes.length || !reader.skipIfNext(this.lastRead.bytes))
      this.lastRead = {
        shared: this.shared.read(reader),
        bytes: Buffer.from(message.subarray(message.length - left, message.length - reader.left)),
      };
    return this.lastRead.shared;
  }
}

/** Today's part as a version has it. A field that the version lacks reads as its default. */
function partIn(version: RecordSchema, part: RecordSchema): QuickCodec<object> {
  const has = ({ fields }: RecordSchema, name: string): boolean =>
    fields.some((field) => field.name === name);
  const lacking = part.fields.filter(({ name }) => !has(version, name));
  const fields = version.fields.filter(({ name }) => has(part, name));
  return quickCodec(
    { ...part, fields },
    [],
    Object.fromEntries(lacking.map((field) => [field.name, field.default])),
  );
}

export const codecOfResults = memoized((topic: ResultTopic) =>
  memoizedByIdentity((version: RecordSchema) => new ResultCodec(topic, version)),
);
const meanings = memoized((topic: ResultTopic) => {
  const { whole } = RESULT_SCHEMAS[topic];
  const wording = whole.fields.map(({ name }) => name).filter((name) => WORDING_COLUMNS.has(name));
  return { write: meaningWriter(whole), isOwn: isOwnMeaning(whole), wording };
});

const meaning = new ByteWriter();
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
export function encodeResult(
  schemas: SchemaSet,
  result: Result,
  id: Buffer = encodeId(result),
  version: RecordSchema = RESULT_SCHEMAS[result.topic].whole,
): Buffer {
  return codecOfResults(result.topic)(version).writer.write(schemas.idOfVersion(version), result, id);
}

/** `message` is the result in today's schema, if that is at hand. The bytes are valid until the next call. */
export function meaningOfResult(result: Result, message?: Buffer): Buffer {
  const { write, isOwn, wording } = meanings(result.topic);
  if (message && isOwn && (wording.length === 0 || lacksAll(result.shared, wording))) return message;
  const { id, revision, entry, factIndex, own, shared } = result;
  write(meaning.start(0), { id, revision, entry, fact_index: factIndex, ...own, ...shared });
  return meaning.finish();
}

function lacksAll(columns: object, names: readonly string[]): boolean {
  return names.every((name) => Reflect.get(columns, name) === null);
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
  const quick = schemas.tryQuickly(topic, message, (reader, version) =>
    codecOfResults(topic)(version).read(reader, message),
  );
  return (quick as Result<T> | undefined) ?? decodeResultPlainly(schemas, topic, message);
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
