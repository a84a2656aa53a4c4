import { columnsOf, type InputFact, type PositionFact } from '@exdate/book';
import { ByteReader } from '../avro/byte-reader.ts';
import { ByteWriter } from '../avro/byte-writer.ts';
import { record } from '../avro/fields.ts';
import { HEADER_BYTES } from '../avro/framing.ts';
import { describeFault } from '../inputs/faults.ts';
import { LIMITS } from '../inputs/limits.ts';
import { parseInput, type InputName } from '../inputs/parse-input.ts';
import type { Row } from '../inputs/rows.ts';
import { parseSeries } from '../inputs/series.ts';
import { readDay, readName } from '../inputs/values.ts';
import { memoized, memoizedByIdentity } from '../memoized.ts';
import { INPUT_SERIES } from '../schemas/inputs.ts';
import { Unreadable, type SchemaSet } from './schema-set.ts';
import { SeriesBytes } from './series-bytes.ts';

const INPUT_OF: Record<InputFact['type'], InputName> = {
  notice: 'corporate-actions',
  position: 'open-positions',
  price: 'settlement-prices',
  'series-values': 'series-values',
  close: 'share-closes',
  dividend: 'dividends',
  'day-close': 'day-closes',
  approval: 'approvals',
  settings: 'settings',
};

const seriesBytes = new SeriesBytes<Row>(
  record('in.Series', 'The columns of a series.', INPUT_SERIES),
  'text',
);
const bytesOfSeries = memoizedByIdentity((series: PositionFact['series']) =>
  seriesBytes.encode({ ...columnsOf(series) }),
);
const seriesFrom = memoized((rest: string) => parseSeries(seriesBytes.decode(rest)));
const writer = new ByteWriter();
const utf8 = new TextDecoder('utf-8', { fatal: true });

export function inputOf(fact: InputFact): InputName {
  return INPUT_OF[fact.type];
}

/** A fact in the notice and column names of the input topics. */
export function rowOf(fact: InputFact): object {
  if (fact.type === 'notice') return fact.notice;
  const { type, ...fields } = fact;
  const snakeCase = (name: string): string =>
    name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  const own = Object.entries(fields).flatMap(([name, value]): [string, unknown][] =>
    name === 'series' ? [] : [[snakeCase(name), value]],
  );
  return { ...Object.fromEntries(own), ...('series' in fact ? columnsOf(fact.series) : {}) };
}

/** The bytes are valid until the next call. */
export function encodeInput(schemas: SchemaSet, fact: InputFact): Buffer {
  if (fact.type !== 'position') return schemas.encode(`in.${inputOf(fact)}`, rowOf(fact));
  const { account, long, short, asOf, sequence, series } = fact;
  writer.start(schemas.idOf('in.open-positions')).string(account).long(long).long(short);
  return writer.date(asOf).long(sequence).raw(bytesOfSeries(series)).finish();
}

export interface Refused {
  readonly type: 'refused';
  readonly code: 'empty' | 'oversized' | 'unreadable' | 'unknown-schema' | 'invalid';
  readonly reason: string;
}

/** Any bytes at all give a fact or a reason. Prepare the schemas first. */
export function decodeInput(
  schemas: SchemaSet,
  name: InputName,
  message: Buffer | null,
): InputFact | Refused {
  if (message === null || message.length === 0)
    return { type: 'refused', code: 'empty', reason: 'The message has an empty value' };
  if (message.length > LIMITS.messageBytes) {
    return {
      type: 'refused',
      code: 'oversized',
      reason: `The message is too large: ${message.length} bytes, and the limit is ${LIMITS.messageBytes}`,
    };
  }
  const plain =
    name === 'open-positions' && schemas.isOwn('in.open-positions', message)
      ? plainPosition(message)
      : undefined;
  return plain ?? decodeInputPlainly(schemas, name, message);
}

/** Through avsc and zod alone. A test holds the quick way against this one. */
export function decodeInputPlainly(
  schemas: SchemaSet,
  name: InputName,
  message: Buffer,
): InputFact | Refused {
  try {
    const parsed = parseInput(
      name,
      message[0] === 0 ? schemas.decode(`in.${name}`, message) : readJson(message),
    );
    if ('value' in parsed) return parsed.value;
    return {
      type: 'refused',
      code: 'invalid',
      reason: parsed.faults.slice(0, 20).map(describeFault).join('; '),
    };
  } catch (error) {
    if (error instanceof Unreadable) return { type: 'refused', code: error.code, reason: error.message };
    throw error;
  }
}

function readJson(message: Buffer): unknown {
  try {
    return JSON.parse(utf8.decode(message));
  } catch {
    // The parser's own words differ between runtimes and quote the input, so they are left out.
    throw new Unreadable(
      'unreadable',
      'The message is neither Avro in the Confluent framing nor valid JSON in UTF-8',
    );
  }
}

/** A position with nothing wrong and nothing to tidy. Any other takes the long way, which says why. */
function plainPosition(message: Buffer): PositionFact | undefined {
  try {
    const reader = new ByteReader(message, HEADER_BYTES);
    const [account, long, short, asOf, sequence] = [
      reader.string(),
      reader.long(),
      reader.long(),
      reader.date(),
      reader.long(),
    ];
    const series = seriesFrom(reader.rest());
    const countsFit =
      Math.min(long, short, sequence) >= 0 &&
      Math.max(long, short) <= LIMITS.lots &&
      sequence <= LIMITS.sequence;
    if (
      'faults' in series ||
      !countsFit ||
      readDay(asOf) !== asOf ||
      account === '' ||
      readName(account.trim()) !== account
    )
      return undefined;
    return { type: 'position', account, long, short, asOf, sequence, series: series.value };
  } catch {
    return undefined;
  }
}
