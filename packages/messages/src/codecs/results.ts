import { RESULT_TOPICS, type Own, type Result, type ResultTopic } from '@exdate/book';
import { ByteReader } from '../avro/byte-reader.ts';
import { ByteWriter } from '../avro/byte-writer.ts';
import { HEADER_BYTES } from '../avro/framing.ts';
import type { Envelope } from '../outputs/flat.ts';
import { ENTRIES, RESULT_SCHEMAS } from '../schemas/results.ts';
import type { SchemaSet } from './schema-set.ts';
import { SeriesBytes } from './series-bytes.ts';

const writer = new ByteWriter();
const sharedBytes = Object.fromEntries(
  RESULT_TOPICS.map((topic) => [topic, new SeriesBytes(RESULT_SCHEMAS[topic].shared)]),
) as Record<ResultTopic, SeriesBytes<object>>;

/** The bytes are valid until the next call. */
export function encodeResult(schemas: SchemaSet, result: Result): Buffer {
  const { topic, id, revision, entry, factIndex } = result;
  writer
    .start(schemas.idOf(topic))
    .string(id)
    .long(revision)
    .long(entry === 'booking' ? 0 : 1)
    .long(factIndex);
  switch (result.topic) {
    case 'positions':
      writer.string(result.own.account).long(result.own.long).long(result.own.short).date(result.own.as_of);
      break;
    case 'position-adjustments':
      writer.string(result.own.account).long(result.own.long).long(result.own.short);
      writer.long(result.own.adjusted_long).long(result.own.adjusted_short);
      break;
    case 'equalisation-payments':
    case 'close-out-payments':
    case 'variation-margin':
      writer.string(result.own.account).long(result.own.net_lots).cents(result.own.amount);
      break;
    default:
  }
  return writer.raw(sharedBytes[topic].encode(result.shared)).finish();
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
  if (!schemas.isOwn(topic, message)) return decodeResultPlainly(schemas, topic, message);
  const reader = new ByteReader(message, HEADER_BYTES);
  return {
    topic,
    id: reader.string(),
    revision: reader.long(),
    entry: ENTRIES[reader.long()],
    factIndex: reader.long(),
    own: readOwn(topic, reader),
    shared: sharedBytes[topic].decode(reader.rest()),
  } as Result<T>;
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
  } = schemas.decode(topic, message) as Envelope;
  const { ownFields } = RESULT_SCHEMAS[topic];
  const part = (isOwn: boolean): object =>
    Object.fromEntries(Object.entries(columns).filter(([name]) => ownFields.includes(name) === isOwn));
  return { topic, id, revision, entry, factIndex, own: part(true), shared: part(false) } as Result<T>;
}

function readOwn(topic: ResultTopic, reader: ByteReader): Own[ResultTopic] {
  switch (topic) {
    case 'positions':
      return { account: reader.string(), long: reader.long(), short: reader.long(), as_of: reader.date() };
    case 'position-adjustments':
      return {
        account: reader.string(),
        long: reader.long(),
        short: reader.long(),
        adjusted_long: reader.long(),
        adjusted_short: reader.long(),
      };
    case 'equalisation-payments':
    case 'close-out-payments':
    case 'variation-margin':
      return { account: reader.string(), net_lots: reader.long(), amount: reader.cents() };
    default:
      return {};
  }
}
