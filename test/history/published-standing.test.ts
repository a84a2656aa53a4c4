import { encodeResult } from '@exdate/messages';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { PublishedStanding } from '../../packages/history/src/published-standing.ts';
import { schemaSet } from '../../packages/messages/test/registry.ts';

const schemas = schemaSet();
const ACCOUNTS = ['A', 'B:1', 'Société', '顧客', 'L'.repeat(60)];
const STRIKES = ['58', '9', '59.5'];

const change = fc.record({
  account: fc.constantFrom(...ACCOUNTS),
  strike: fc.constantFrom(...STRIKES),
  long: fc.nat(100_000),
  kind: fc.constantFrom('booking', 'booking', 'reversal', 'tombstone'),
});

function resultOf({ account, strike, long, kind }) {
  const series = { venue: 'idem', contract: 'TO1', expiry: '2022-12-16', put_call: 'C', strike };
  return {
    topic: 'positions',
    id: `pos:idem:TO1:2022-12-16:C:${strike}:100::${account}`,
    revision: 1,
    entry: kind,
    factIndex: 1,
    own: {
      account,
      long,
      short: 0,
      as_of: '2022-12-05',
      member: null,
      account_type: long % 2 ? 'house' : null,
    },
    shared: {
      ...series,
      lot_size: '100',
      version: '',
      deliverable: null,
      deliverable_parts: null,
      symbol: null,
    },
  };
}

it('keeps the last booking under each id that has not been taken back, by account and then series', () => {
  fc.assert(
    fc.property(fc.array(change, { maxLength: 400, size: 'max' }), (changes) => {
      const standing = new PublishedStanding(schemas, 'positions');
      const expected = new Map();
      for (const result of changes.map(resultOf)) {
        const { topic, id, entry, own, shared } = result;
        const value = entry === 'tombstone' ? null : encodeResult(schemas, result);
        standing.add({ offset: 0, key: Buffer.from(id), value });
        if (entry === 'booking') expected.set(`${own.account}\0${id}`, { topic, id, own, shared });
        else expected.delete(`${own.account}\0${id}`);
      }
      expect([...standing]).toEqual([...expected.keys()].sort().map((key) => expected.get(key)));
    }),
    { seed: 20221206, numRuns: 100 },
  );
});

it('refuses a record that is cut short', () => {
  const whole = encodeResult(schemas, resultOf({ account: 'A', strike: '58', long: 1, kind: 'booking' }));
  const record = { offset: 0, key: null, value: Buffer.from(whole.subarray(0, -3)) };
  expect(() => new PublishedStanding(schemas, 'positions').add(record)).toThrow('does not fit its schema');
});
