import { usualCalendar } from '@exdate/rules';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { position } from '../../../test/support/facts.ts';
import { rescale } from '../src/avro/decimal-bytes.ts';
import { checkInput, decodeInput, decodeInputPlainly, encodeInput, rowOf } from '../src/codecs/inputs.ts';
import { decodeFact, encodeFact, encodeFactPlainly } from '../src/codecs/journal.ts';
import {
  decodeResult,
  decodeResultPlainly,
  encodeResult,
  encodeResultPlainly,
} from '../src/codecs/results.ts';
import { parsePosition, parsePositionFully } from '../src/inputs/position.ts';
import { parsePrice, parsePriceFully } from '../src/inputs/rows.ts';
import { parseSeries, parseSeriesFully } from '../src/inputs/series.ts';
import { RESULT_SCHEMAS } from '../src/schemas/results.ts';
import { schemaSet } from './registry.ts';

const schemas = schemaSet();
const runs = { seed: 20221206, numRuns: 1_000 };

const text = fc.oneof(fc.string(), fc.string({ unit: 'grapheme', maxLength: 200, size: 'max' }));
const count = fc.oneof(fc.integer({ min: -200, max: 200 }), fc.integer({ min: -(2 ** 51), max: 2 ** 51 }));
const day = fc
  .integer({ min: 7_305, max: 84_000 })
  .map((days) => new Date(days * 86_400_000).toISOString().slice(0, 10));
/** Around each power of two, where a decimal takes one byte more. */
const unscaled = fc
  .tuple(fc.bigInt(0n, 90n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
  .map(([bits, off, sign]) => sign * 2n ** bits + off);

function valueOf(type) {
  if (Array.isArray(type)) return fc.oneof(...type.map(valueOf));
  if (type.logicalType === 'date') return day;
  if (type.logicalType === 'decimal')
    return type.scale === 2 ? unscaled : unscaled.map((value) => rescale(value, type.scale));
  if (type.type === 'array') return fc.array(valueOf(type.items));
  if (type.type === 'record') return recordOf(type.fields);
  if (type.type === 'map')
    return fc.dictionary(fc.stringMatching(/^[a-z]+$/), text, { noNullPrototype: true });
  if (type.type === 'enum') return fc.constantFrom(...type.symbols);
  return { null: fc.constant(null), string: text, long: count, boolean: fc.boolean() }[type];
}

const recordOf = (fields) =>
  fc.record(Object.fromEntries(fields.map(({ name, type }) => [name, valueOf(type)])), {
    noNullPrototype: true,
  });

it.each(Object.entries(RESULT_SCHEMAS))(
  'writes and reads %s byte for byte as avsc does',
  (topic, { own: ownSchema, shared }) => {
    const own = recordOf(ownSchema.fields);
    const entry = fc.constantFrom('booking', 'reversal');
    const results = fc.record({
      topic: fc.constant(topic),
      id: text,
      revision: count,
      entry,
      factIndex: count,
      own,
      shared: recordOf(shared.fields),
    });
    fc.assert(
      fc.property(results, (result) => {
        const bytes = Buffer.from(encodeResult(schemas, result));
        expect(bytes.toString('hex')).toBe(encodeResultPlainly(schemas, result).toString('hex'));
        const stemmed = { ...result, stem: result.id, id: result.id + (result.own.account ?? '') };
        expect(Buffer.from(encodeResult(schemas, stemmed))).toEqual(encodeResultPlainly(schemas, stemmed));
        expect(decodeResult(schemas, topic, bytes)).toEqual(result);
        expect(decodeResultPlainly(schemas, topic, bytes)).toEqual(result);
      }),
      { ...runs, numRuns: ownSchema.fields.length > 0 ? 300 : 30 },
    );
  },
);

const series = fc
  .constantFrom(
    'TO1 2022-12 C 59.5/100',
    'idem:TO8 2023-12 1017 X',
    'eurex:ITX 2023-03-17 P 18.71/101.1401 1',
  )
  .map((each) => position('A', each, 1).series);
const positions = fc.record({
  type: fc.constant('position'),
  account: text,
  long: count,
  short: fc.nat(),
  asOf: day,
  sequence: fc.nat(),
  series,
});

it('writes and reads a journalled position as avsc does', () => {
  fc.assert(
    fc.property(positions, (fact) => {
      const bytes = Buffer.from(encodeFact(schemas, fact));
      expect(bytes.toString('hex')).toBe(encodeFactPlainly(schemas, fact).toString('hex'));
      expect(decodeFact(schemas, bytes)).toEqual(fact);
      // The second time, the series is the one that was written and read last.
      expect(Buffer.from(encodeFact(schemas, fact))).toEqual(bytes);
      expect(decodeFact(schemas, bytes)).toEqual(fact);
    }),
    runs,
  );
});

it('takes and refuses the same input positions as avsc does, whole or damaged', () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(positions, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 }), (fact, damage) => {
      const bytes = Buffer.from(encodeInput(schemas, fact));
      expect(bytes.toString('hex')).toBe(schemas.encode('in.open-positions', rowOf(fact)).toString('hex'));
      for (const [at, byte] of damage) bytes[at % bytes.length] = byte;
      const decoded = decodeInput(schemas, 'open-positions', bytes);
      expect(decoded).toEqual(decodeInputPlainly(schemas, 'open-positions', bytes));
      outcomes.add(decoded.code ?? decoded.type);
    }),
    { ...runs, numRuns: 3_000 },
  );
  expect([...outcomes].sort()).toEqual(['invalid', 'position', 'unknown-schema', 'unreadable']);
});

it('gives a position that is not sent the verdict that it would get if it were', () => {
  const outcomes = new Set();
  const sources = fc.constantFrom(undefined, 'feed', ' feed ', 'a\u0007', 'e\u0301');
  fc.assert(
    fc.property(positions, sources, (position, source) => {
      const fact = { ...position, source };
      const checked = checkInput(schemas, fact, { calendarOf: usualCalendar });
      expect(checked).toEqual(decodeInput(schemas, 'open-positions', encodeInput(schemas, fact)));
      outcomes.add(checked.type);
    }),
    runs,
  );
  expect([...outcomes].sort()).toEqual(['position', 'refused']);
});

it('gives the verdict of the full check on a row, whatever is in its cells', () => {
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(undefined, '', ' 1 ', -0, 'p', 'x', '2023-01', '5TO', 'idem', '01', 'true'),
  );
  const rows = fc
    .tuple(
      positions.map((fact) => ({ ...rowOf({ ...fact, long: 1 }), price: '2.5', date: fact.asOf })),
      fc.nat(),
      odd,
    )
    .map(([row, at, cell]) => {
      const names = [...Object.keys(row), 'quantity', 'unused'];
      return { ...row, [names[at % names.length]]: cell };
    });
  fc.assert(
    fc.property(rows, (row) => {
      expect(parsePosition(row)).toEqual(parsePositionFully(row));
      expect(parsePrice(row)).toEqual(parsePriceFully(row));
      expect(parseSeries(row)).toEqual(parseSeriesFully(row));
    }),
    { ...runs, numRuns: 3_000 },
  );
});

it('does not take a damaged name for the one before it, though their codes are the same', () => {
  const message = Buffer.from(encodeInput(schemas, position('é', 'TO1 2023-06 C 59/100', 1)));
  const at = message.indexOf('é');
  const inLatin1 = Buffer.concat([
    message.subarray(0, at - 1),
    Buffer.from([2, 0xe9]),
    message.subarray(at + 2),
  ]);
  expect(decodeInput(schemas, 'open-positions', message)).toMatchObject({ account: 'é' });
  expect(decodeInput(schemas, 'open-positions', inLatin1)).toMatchObject({
    type: 'refused',
    code: 'invalid',
  });
});
