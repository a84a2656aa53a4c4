import type { Result, ResultTopic } from '@exdate/book';
import { memoized, memoizedByIdentity } from '@exdate/rules';
import { ByteReader } from '../avro/byte-reader.ts';
import type { AvroType, RecordSchema } from '../avro/fields.ts';
import { HEADER_BYTES } from '../avro/framing.ts';
import { ENTRIES, RESULT_SCHEMAS } from '../schemas/results.ts';
import { codecOfResults, decodeResultPlainly, encodeResult } from './results.ts';
import type { SchemaSet } from './schema-set.ts';

/** What a series' holders share, with what it was decoded from. */
export interface SharedColumns<T extends ResultTopic> {
  readonly shared: Result<T>['shared'];
  readonly version: RecordSchema;
  /** With one character for each byte. */
  readonly bytes: string;
}

/** A result with no id made, and with the account's columns left as bytes. */
export interface ResultParts<T extends ResultTopic> {
  /** The id up to its account. */
  readonly stem: string;
  readonly entry: Result['entry'];
  readonly columns: SharedColumns<T>;
  /** Valid until the next call. */
  readonly message: Buffer;
  readonly ownStart: number;
  readonly ownEnd: number;
}

/** Gives the columns that a series had last, which are not decoded again if they are the same. */
type KnownColumns<T extends ResultTopic> = (stem: string) => SharedColumns<T> | undefined;

export function splitResult<T extends ResultTopic>(
  schemas: SchemaSet,
  topic: T,
  message: Buffer,
  known: KnownColumns<T>,
): ResultParts<T> {
  const quick = schemas.tryQuickly(topic, message, (reader, version) =>
    partsIn(reader, message, topic, version, known),
  );
  if (quick) return quick;
  const today = encodeResult(schemas, decodeResultPlainly<ResultTopic>(schemas, topic, message));
  return partsIn(new ByteReader(today, HEADER_BYTES), today, topic, RESULT_SCHEMAS[topic].whole, known);
}

export function readOwn<T extends ResultTopic>(
  topic: T,
  version: RecordSchema,
  reader: ByteReader,
): Result<T>['own'] {
  return codecOfResults(topic)(version).own.read(reader) as Result<T>['own'];
}

function partsIn<T extends ResultTopic>(
  reader: ByteReader,
  message: Buffer,
  topic: T,
  version: RecordSchema,
  known: KnownColumns<T>,
): ResultParts<T> {
  const idLength = reader.long();
  const idStart = reader.skip(idLength);
  reader.long(); // revision
  const entry = ENTRIES[reader.long()];
  if (!entry) throw new RangeError('an entry is neither a booking nor a reversal');
  reader.long(); // fact index

  const ownStart = message.length - reader.left;
  let accountLength = 0;
  for (const { name, skip } of ownFields(topic)(version)) {
    const length = skip(reader);
    if (name === 'account') accountLength = length;
  }
  const ownEnd = message.length - reader.left;

  const stem = message.toString('utf8', idStart, idStart + idLength - accountLength);
  const bytes = message.toString('latin1', ownEnd);
  let columns = known(stem);
  if (columns?.version === version && columns.bytes === bytes) reader.skip(bytes.length);
  else {
    const shared = codecOfResults(topic)(version).shared.read(reader) as Result<T>['shared'];
    columns = { shared, version, bytes };
  }
  return { stem, entry, columns, message, ownStart, ownEnd };
}

const ownFields = memoized((topic: ResultTopic) =>
  memoizedByIdentity(({ fields }: RecordSchema) =>
    fields
      .filter(({ name }) => RESULT_SCHEMAS[topic].own.fields.some((own) => own.name === name))
      .map(({ name, type }) => ({ name, skip: skipperOf(type) })),
  ),
);

/** The function returns the number that the value starts with, which for a text is its length. */
function skipperOf(type: AvroType): (reader: ByteReader) => number {
  if (typeof type !== 'string' && !('type' in type)) {
    const [first, present] = type;
    if (first === 'null' && present !== undefined && type.length === 2) {
      const skip = skipperOf(present);
      return (reader) => reader.long() && skip(reader);
    }
  } else {
    const kind = typeof type === 'string' ? type : type.type;
    if (kind === 'long' || kind === 'int') return (reader) => reader.long();
    if (kind === 'string' || kind === 'bytes') return skipBytes;
  }
  throw new Error(`An account's column cannot be a ${JSON.stringify(type)}`);
}

function skipBytes(reader: ByteReader): number {
  const length = reader.long();
  reader.skip(length);
  return length;
}
