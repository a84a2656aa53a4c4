import { contractOf, type Fact } from '@exdate/book';
import { memoized, type Notice } from '@exdate/rules';
import type { ByteReader } from '../avro/byte-reader.ts';
import { ByteWriter } from '../avro/byte-writer.ts';
import { fullName } from '../avro/fields.ts';
import { quickCodec } from '../avro/quick-codec.ts';
import { FACT_SCHEMAS, JOURNAL_SERIES } from '../schemas/journal.ts';
import type { SchemaSet } from './schema-set.ts';

type Fields = Record<string, unknown>;

const BRANCHES = [...FACT_SCHEMAS].map(([type, schema], index) => ({
  type,
  index,
  name: fullName(schema),
  codec: quickCodec<Fields>(schema, [JOURNAL_SERIES], { type }),
}));
const writer = new ByteWriter();
const contractKey = memoized((venue: string) =>
  memoized((contract: string) => Buffer.from(`${venue}:${contract}`)),
);

function branchOf(fact: Fact): (typeof BRANCHES)[number] {
  const branch = BRANCHES.find(({ type }) => type === fact.type);
  if (!branch) throw new Error(`The journal has no place for a ${fact.type}`);
  return branch;
}

function fieldsOf(fact: Fact): object {
  return fact.type === 'notice' ? { notice: JSON.stringify(fact.notice) } : fact;
}

/** The journal is trusted: its facts were checked on the way in, by the rules of their day. */
function factOf(fields: Fields): Fact {
  const fact =
    fields.type === 'notice'
      ? { type: 'notice', notice: JSON.parse(String(fields.notice)) as Notice }
      : fields;
  return fact as unknown as Fact;
}

export function keyOfFact(fact: Fact): Buffer | string {
  const about = contractOf(fact);
  return about ? contractKey(about.venue)(about.contract) : fact.type;
}

/** The bytes are valid until the next call. */
export function encodeFact(schemas: SchemaSet, fact: Fact): Buffer {
  const { index, codec } = branchOf(fact);
  codec.write(writer.start(schemas.idOf('journal')).long(index), fieldsOf(fact) as Fields);
  return writer.finish();
}

/** Through avsc alone. A test holds the quick way against this one. */
export function encodeFactPlainly(schemas: SchemaSet, fact: Fact): Buffer {
  return schemas.encode('journal', { fact: { [branchOf(fact).name]: fieldsOf(fact) } });
}

export function decodeFact(schemas: SchemaSet, message: Buffer): Fact {
  const readQuickly = (reader: ByteReader): Fact | undefined => {
    const branch = BRANCHES[reader.long()];
    return branch && factOf(branch.codec.read(reader));
  };
  return schemas.tryOwn('journal', message, readQuickly) ?? decodeFactPlainly(schemas, message);
}

export function decodeFactPlainly(schemas: SchemaSet, message: Buffer): Fact {
  const entry = schemas.decode('journal', message) as { fact: Record<string, Fields> };
  const [name, fields = {}] = Object.entries(entry.fact)[0] ?? [];
  return factOf({ type: BRANCHES.find((branch) => branch.name === name)?.type, ...structuredClone(fields) });
}
