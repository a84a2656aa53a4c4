import { columnsOf, type InputFact } from '@exdate/book';
import { isIsin, listFigure, usualCalendar, type Reason } from '@exdate/rules';
import { ByteWriter } from '../avro/byte-writer.ts';
import { schemaIdOf } from '../avro/framing.ts';
import { quickCodec, type QuickCodec } from '../avro/quick-codec.ts';
import type { Calendars } from '../inputs/business-day.ts';
import { describeFault, fieldOf, type Checked } from '../inputs/faults.ts';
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
  holiday: 'holidays',
  'contract-terms': 'contract-terms',
  'day-close': 'day-closes',
  approval: 'approvals',
  settings: 'settings',
  'complete-file': 'complete-files',
  override: 'overrides',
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

export function inputOf(fact: Pick<InputFact, 'type'>): InputName {
  return INPUT_OF[fact.type];
}

/** A fact in the notice and column names of the input topics. */
export function rowOf(fact: InputFact): object {
  if (fact.type === 'notice') {
    const { action } = fact.notice;
    const shares = action.package?.map((share) => ({ isin: '', ...share }));
    return { ...fact.notice, action: { ...action, package: shares }, sourceText: fact.sourceText };
  }
  if (fact.type === 'close' && !isIsin(fact.isin)) {
    const { type, isin: symbol, ...row } = fact;
    return { ...row, isin: '', symbol };
  }
  if (fact.type === 'contract-terms' && fact.isin !== '' && !isIsin(fact.isin))
    return rowOf({ ...fact, isin: '' });
  if (fact.type === 'dividend') {
    const { isin, exDate, amount, kind, kindAssumed, currency, rate, part, sequence, file } = fact;
    return {
      isin,
      ex_date: exDate,
      amount,
      kind: kindAssumed ? null : kind,
      currency,
      rate,
      part,
      sequence,
      file,
    };
  }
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
      no_version: fact.noVersion,
      file: fact.file,
      member: fact.member,
      account_type: fact.accountType,
      terms: fact.terms,
      source: fact.source,
      revision: fact.revision,
    };
  }
  if (fact.type === 'price') {
    const { price, date, sequence, noVersion, file } = fact;
    return {
      price,
      date,
      sequence,
      no_version: noVersion,
      ...columnsOf(fact.series),
      ...(file !== undefined && { file }),
    };
  }
  if (fact.type === 'complete-file') {
    const { type, rows, ...rest } = fact;
    return { ...rest, rows: Object.fromEntries(rows.map(({ contract, count }) => [contract, count])) };
  }
  if (fact.type === 'override') {
    const asJson = (facts: readonly InputFact[]): string =>
      JSON.stringify(facts.map((each) => ({ input: inputOf(each), row: rowOf(each) })));
    const { type, ...rest } = fact;
    return {
      ...rest,
      ...('facts' in fact && { facts: asJson(fact.facts) }),
      ...('instead' in fact && { instead: asJson(fact.instead) }),
    };
  }
  const { type, ...fields } = fact;
  const snakeCase = (name: string): string =>
    name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  const own = Object.entries(fields).flatMap(([name, value]): [string, unknown][] =>
    name === 'series' ? [] : [[name === 'contractType' ? 'type' : snakeCase(name), value]],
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

export interface RefusedInput {
  readonly type: 'refused';
  readonly code: 'empty' | 'oversized' | 'unreadable' | 'unknown-schema' | 'invalid' | 'needs-edition';
  readonly figures: Reason['figures'];
  readonly reason: string;
}

/** What the check of an input depends on, besides its bytes. */
export interface InputContext {
  readonly calendarOf: Calendars;
  /** Columns, and fields of the fact, that the log's edition passes over. */
  readonly ignored?: readonly string[];
}

const USUAL: InputContext = { calendarOf: usualCalendar };
const MOST_FAULTS = 20;

/** Any bytes at all give a fact or a reason. Prepare the schemas first. */
export function decodeInput(
  schemas: SchemaSet,
  name: InputName,
  message: Buffer | null,
  context: InputContext = USUAL,
): InputFact | RefusedInput {
  if (message === null || message.length === 0)
    return { type: 'refused', code: 'empty', figures: {}, reason: 'The message has an empty value' };
  if (message.length > LIMITS.messageBytes) {
    const figures = { size: String(message.length), limit: String(LIMITS.messageBytes) };
    const reason = `The message is too large: ${figures.size} bytes, and the limit is ${figures.limit}`;
    return { type: 'refused', code: 'oversized', figures, reason };
  }
  const quick = QUICK.get(name);
  const row =
    quick &&
    schemas.tryQuickly(quick.topic, message, (reader, version) =>
      version === INPUT_SCHEMAS[name] ? quick.codec.read(reader) : undefined,
    );
  if (row) for (const column of context.ignored ?? []) Reflect.set(row, column, null);
  return row ? verdictOn(parseInput(name, row)) : decodeInputPlainly(schemas, name, message, context);
}

/** What `decodeInput` would make of a fact that was sent. Those that come in bulk are not encoded for it. */
export function checkInput(
  schemas: SchemaSet,
  fact: InputFact,
  context: InputContext,
): InputFact | RefusedInput {
  const name = inputOf(fact);
  return QUICK.has(name) && !context.ignored
    ? verdictOn(parseInput(name, rowOf(fact)))
    : decodeInput(schemas, name, encodeInput(schemas, fact), context);
}

/** Through avsc. A test holds the quick way against this one. */
export function decodeInputPlainly(
  schemas: SchemaSet,
  name: InputName,
  message: Buffer,
  { calendarOf, ignored = [] }: InputContext = USUAL,
): InputFact | RefusedInput {
  try {
    const row = message[0] === 0 ? schemas.decode(`in.${name}`, message) : readJson(message);
    const passOver = (fields: unknown): void => {
      if (fields instanceof Object) for (const field of ignored) Reflect.deleteProperty(fields, field);
    };
    passOver(row);
    const verdict = verdictOn(parseInput(name, row, calendarOf));
    if (verdict.type !== 'refused') passOver(verdict);
    return verdict;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const figures = { schema: String(schemaIdOf(message) ?? '') };
    return { type: 'refused', code: error.code, figures, reason: error.message };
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

function verdictOn(parsed: Checked<InputFact>): InputFact | RefusedInput {
  if ('value' in parsed) return parsed.value;
  const faults = parsed.faults.slice(0, MOST_FAULTS);
  const figures = { fields: listFigure(faults.map(fieldOf)) };
  return { type: 'refused', code: 'invalid', figures, reason: faults.map(describeFault).join('; ') };
}
