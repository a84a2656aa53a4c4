import { contractOf, type Fact } from '@exdate/book';
import type { Notice, Series } from '@exdate/rules';
import { ByteReader } from '../avro/byte-reader.ts';
import { ByteWriter } from '../avro/byte-writer.ts';
import { fullName } from '../avro/fields.ts';
import { HEADER_BYTES } from '../avro/framing.ts';
import { memoizedByIdentity } from '../memoized.ts';
import { FACT_SCHEMAS, JOURNAL_SERIES } from '../schemas/journal.ts';
import type { SchemaSet } from './schema-set.ts';
import { SeriesBytes } from './series-bytes.ts';

const POSITION_BRANCH = 0;
const TYPES = new Map([...FACT_SCHEMAS].map(([type, schema]) => [fullName(schema), type]));
const BRANCHES = new Map([...TYPES].map(([branch, type]) => [type, branch]));
const seriesBytes = new SeriesBytes<Series>(JOURNAL_SERIES);
const writer = new ByteWriter();

const contractKey = memoizedByIdentity(({ venue, contract }: { venue: string; contract: string }) =>
  Buffer.from(`${venue}:${contract}`),
);

export function keyOfFact(fact: Fact): Buffer | string {
  const contract = contractOf(fact);
  return contract ? contractKey(contract) : fact.type;
}

/** The bytes are valid until the next call. */
export function encodeFact(schemas: SchemaSet, fact: Fact): Buffer {
  if (fact.type !== 'position') return encodeFactPlainly(schemas, fact);
  const { account, long, short, asOf, sequence, series } = fact;
  writer.start(schemas.idOf('journal')).long(POSITION_BRANCH).string(account).long(long).long(short);
  return writer.date(asOf).long(sequence).raw(seriesBytes.encode(series)).finish();
}

/** Through avsc alone. A test holds the quick way against this one. */
export function encodeFactPlainly(schemas: SchemaSet, fact: Fact): Buffer {
  const fields = fact.type === 'notice' ? { notice: JSON.stringify(fact.notice) } : fact;
  return schemas.encode('journal', { fact: { [BRANCHES.get(fact.type) ?? '']: fields } });
}

/** The journal is trusted: its facts were checked on the way in, by the rules of their day. */
export function decodeFact(schemas: SchemaSet, message: Buffer): Fact {
  if (schemas.isOwn('journal', message) && message[HEADER_BYTES] === POSITION_BRANCH) {
    const reader = new ByteReader(message, HEADER_BYTES + 1);
    return {
      type: 'position',
      account: reader.string(),
      long: reader.long(),
      short: reader.long(),
      asOf: reader.date(),
      sequence: reader.long(),
      series: seriesBytes.decode(reader.rest()),
    };
  }
  const entry = schemas.decode('journal', message) as { fact: Record<string, Record<string, unknown>> };
  const [name = '', fields = {}] = Object.entries(entry.fact)[0] ?? [];
  const type = TYPES.get(name);
  if (type === 'notice') return { type, notice: JSON.parse(String(fields.notice)) as Notice };
  const plain = Object.entries(fields).map(([field, value]) => [
    field,
    value instanceof Object ? { ...value } : value,
  ]);
  return { type, ...Object.fromEntries(plain) } as Fact;
}
