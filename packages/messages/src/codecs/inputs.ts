import { columnsOf, type InputFact } from '@exdate/book';
import { ByteWriter } from '../avro/byte-writer.ts';
import { quickCodec, type QuickCodec } from '../avro/quick-codec.ts';
import { describeFault, type Checked } from '../inputs/faults.ts';
import { LIMITS } from '../inputs/limits.ts';
import { parseInput, type InputName } from '../inputs/parse-input.ts';
import { INPUT_SCHEMAS } from '../schemas/inputs.ts';
import type { InputTopic } from '../topics.ts';
import { Unreadable, type SchemaSet } from './schema-set.ts';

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

/** The inputs that come in bulk. */
const QUICK = new Map<InputName, { topic: InputTopic; codec: QuickCodec<object> }>(
  (['open-positions', 'settlement-prices'] as const).map((name) => [
    name,
    { topic: `in.${name}`, codec: quickCodec(INPUT_SCHEMAS[name]) },
  ]),
);
const writer = new ByteWriter();
const utf8 = new TextDecoder('utf-8', { fatal: true });

export function inputOf(fact: InputFact): InputName {
  return INPUT_OF[fact.type];
}

/** A fact in the notice and column names of the input topics. */
export function rowOf(fact: InputFact): object {
  if (fact.type === 'notice') return fact.notice;
  if (fact.type === 'position') {
    // Spelt out, since a million of these pass through here.
    const { account, long, short, asOf, sequence } = fact;
    const { venue, contract, expiry, putCall, strike, lotSize, version } = fact.series;
    return {
      account,
      long,
      short,
      as_of: asOf,
      sequence,
      venue,
      contract,
      expiry,
      put_call: putCall,
      strike,
      lot_size: lotSize,
      version,
    };
  }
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
  const quick = QUICK.get(inputOf(fact));
  if (!quick) return schemas.encode(`in.${inputOf(fact)}`, rowOf(fact));
  quick.codec.write(writer.start(schemas.idOf(quick.topic)), rowOf(fact));
  return writer.finish();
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
  const quick = QUICK.get(name);
  const row = quick && schemas.tryOwn(quick.topic, message, (reader) => quick.codec.read(reader));
  return row ? verdictOn(parseInput(name, row)) : decodeInputPlainly(schemas, name, message);
}

/** Through avsc. A test holds the quick way against this one. */
export function decodeInputPlainly(
  schemas: SchemaSet,
  name: InputName,
  message: Buffer,
): InputFact | Refused {
  try {
    return verdictOn(
      parseInput(name, message[0] === 0 ? schemas.decode(`in.${name}`, message) : readJson(message)),
    );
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

function verdictOn(parsed: Checked<InputFact>): InputFact | Refused {
  if ('value' in parsed) return parsed.value;
  return {
    type: 'refused',
    code: 'invalid',
    reason: parsed.faults.slice(0, 20).map(describeFault).join('; '),
  };
}
