import { createHash } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import { RESULT_TOPICS } from '@exdate/book';
import {
  explain,
  fromJson,
  KEPT_CHECKPOINTS,
  listCheckpoints,
  packState,
  proveCheckpoint,
  readCheckpoint,
  rehearse,
  Replay,
  toJson,
  unpackState,
  UnusableState,
  viewAsOf,
  writeCheckpoint,
} from '@exdate/history';
import { describe, expect, it } from 'vitest';
import { addBusinessDays } from '../model/calendar.ts';
import { blobsOf, putBlobs } from '../simulation/harness/checkpoints.ts';
import { withoutCheckpoints } from '../simulation/harness/wrapped-log.ts';
import { counting, settleWithCheckpoints } from '../support/checkpoints.ts';
import { contractTerms, CUM_DAY, dayClose, notice, options, position, price } from '../support/facts.ts';
import { voiding } from '../support/feed.ts';
import { embeddedDeployment } from '../support/site.ts';
import { C59, PAYMENT } from './story.ts';

const VENUE = 'euronext-paris';
const POSITION = 'pos:euronext-paris:TO1:2023-06-16:C:59:100::';
/** Counted back from the cum day. */
const daysAgo = (days: number) => addBusinessDays(VENUE, CUM_DAY, -days);

/** A holds one lot more each day and 100 on the cum day; STILL is stated once. The series is priced on some days. */
async function restatedDaily({ days = 16, last = 0, partitions = 1, isPriced = (ago) => ago >= 0 } = {}) {
  const deployment = await embeddedDeployment(partitions);
  await settleWithCheckpoints(deployment, position('STILL', C59, 7, { as_of: daysAgo(days) }));
  for (let ago = days; ago >= last; ago--) {
    const date = daysAgo(ago);
    const prices = isPriced(ago) ? [price(C59, String(2.5 + ago), { date })] : [];
    await settleWithCheckpoints(
      deployment,
      position('A', C59, 100 - ago, { as_of: date }),
      prices,
      dayClose(date),
    );
  }
  return deployment;
}

async function rowsOf({ view }) {
  const rows = [];
  for (const topic of RESULT_TOPICS)
    for (const { id, own, shared } of await view(topic)) rows.push({ id, ...own, ...shared });
  return rows;
}

async function replayedToEnd(deployment) {
  const replay = new Replay(deployment.schemas, deployment.replayOptions(0));
  for await (const { records } of deployment.read('journal', 0))
    for (const { value, offset } of records) replay.apply(value, { record() {}, pause() {} }, offset);
  return replay;
}

describe('the format', () => {
  it('gives back maps, sets and large integers, and text that looks like them', () => {
    const value = {
      map: new Map([['$map', [new Set(['$set']), 1.5]]]),
      cents: -12345678901234567890n,
      text: '{"$bigint":"1"}\n\ud800',
      nothing: null,
    };
    expect(fromJson(toJson(value))).toEqual(value);
  });

  it.each([NaN, Infinity, () => 1, [undefined], new Map([['a', undefined]])])('refuses %s', (field) => {
    expect(() => toJson({ field })).toThrow('A checkpoint cannot hold');
  });

  it.each([Buffer.from('not deflated'), deflateRawSync('not JSON\n')])(
    'refuses a part that only passes its checksum',
    async (body) => {
      const checksum = createHash('sha256').update('1\nmine\n0\n').update(body).digest();
      await expect(unpackState([Buffer.concat([checksum, body])], 'mine')).rejects.toThrow(
        /cannot be inflated|not the JSON/,
      );
    },
  );

  it('has a state in several parts, of which none may be lost, moved or under another binding', async () => {
    const { saved } = await replayedToEnd(await restatedDaily({ days: 1 }));
    for (let at = 0; at < 200_000; at++) saved.book.common.overrides.add(`é€ ${at}`);
    const { parts } = await packState(saved, 'mine');
    expect(parts.length).toBeGreaterThan(3);
    expect(await unpackState(parts, 'mine')).toEqual(saved);
    for (const spoiled of [parts.slice(0, -1), parts.slice(1), parts.toReversed(), []])
      await expect(unpackState(spoiled, 'mine')).rejects.toThrow(UnusableState);
    await expect(unpackState(parts, 'yours')).rejects.toThrow(UnusableState);
  });
});

it('keeps a bounded number of checkpoints: the last two, and ever fewer of the older', async () => {
  const deployment = await restatedDaily({ days: 0 });
  const { saved } = await replayedToEnd(deployment);
  const numbers = async () => (await listCheckpoints(deployment, 0)).map(({ number }) => number);
  for (let number = 2; number <= 100; number++) await writeCheckpoint(deployment, 0, saved);
  expect(await numbers()).toEqual([100, 99, 98, 96, 88, 80, 64]);
  for (let number = 101; number <= 4_200; number++) await writeCheckpoint(deployment, 0, saved);
  expect(await blobsOf(deployment)).toHaveLength(KEPT_CHECKPOINTS);
});

it('covers no day whose facts were voided', async () => {
  const deployment = await restatedDaily({ days: 1, last: 1 });
  const mistyped = [
    position('A', C59, 1, { as_of: '2023-05-05' }),
    price(C59, '2.5', { date: '2023-05-05' }),
  ];
  await settleWithCheckpoints(deployment, mistyped);
  await settleWithCheckpoints(deployment, voiding(mistyped), dayClose());
  const [{ coverage }] = await listCheckpoints(deployment, 0);
  expect([coverage.stated.get(VENUE), coverage.dated.get(VENUE)]).toEqual([daysAgo(1), daysAgo(1)]);
});

it('keeps reference data once however often they are sent, and again after their void', async () => {
  const deployment = await embeddedDeployment(1);
  const terms = ['TO1', 'TO2'].map((code) => contractTerms(code));
  for (const facts of [terms, [voiding(terms[0])], terms, [voiding(price(C59, '1'))], terms, [dayClose()]])
    await settleWithCheckpoints(deployment, facts);
  const { lasting } = (await replayedToEnd(deployment)).saved.trail;
  expect(lasting.map(({ fact }) => fact.contract ?? fact.action)).toEqual(['TO1', 'TO2', 'void', 'TO1']);
});

describe('the proof of a checkpoint', () => {
  async function proofAfter(change) {
    const deployment = await restatedDaily({ days: 1, last: 1 });
    await settleWithCheckpoints(deployment, notice(), dayClose());
    const saved = await readCheckpoint(deployment, (await listCheckpoints(deployment, 0))[0], unpackState);
    change(
      saved,
      saved.book.contracts.find(({ code }) => code === 'TO1'),
    );
    const written = await writeCheckpoint(deployment, 0, saved);
    return proveCheckpoint(deployment, written, await replayedToEnd(deployment));
  }
  const statusIn = ({ published }) => [...published.summaries.get('statuses').values()][0].shared;

  it('passes other words, and fields in another order', async () => {
    const proof = await proofAfter((_, contract) => {
      const { code, ...rest } = contract;
      delete contract.code;
      Object.assign(contract, rest, { code });
      expect(statusIn(contract).waiting_for).toHaveLength(1);
      statusIn(contract).waiting_for = ['in other words'];
    });
    expect(proof).toEqual({ verdict: 'proved' });
  });

  it.each([
    ['a cent', (_, contract) => (statusIn(contract).paid += 1n), 'TO1 on euronext-paris'],
    [
      'a lot',
      (_, { expiries }) => ([...[...expiries.values()][0].listings.values()][0].accounts.get('A')[2] += 1),
      'TO1 on euronext-paris',
    ],
    ['a setting', ({ book }) => (book.common.settings.window = 3), 'the facts of all contracts'],
    ['a lost contract', ({ book }) => book.contracts.pop(), 'TO8 on euronext-paris'],
    ['its offset', (saved) => (saved.offset -= 1), 'its label'],
  ])('finds %s', async (_, change, where) => {
    expect(await proofAfter(change)).toEqual({ verdict: 'differs', where });
  });
});

describe('a past view', () => {
  it('of yesterday reads none of the earlier journal', async () => {
    const { counted, read } = counting(await restatedDaily());
    const rows = await rowsOf(await viewAsOf(counted, daysAgo(1)));
    expect(rows).toMatchObject([
      { account: 'A', long: 99 },
      { account: 'STILL', long: 7 },
    ]);
    expect(read.journal).toBeUndefined();
  });

  it('is the same when the checkpoints are damaged', async () => {
    const deployment = await restatedDaily();
    const expected = await rowsOf(await viewAsOf(deployment, daysAgo(1)));
    await putBlobs(
      deployment,
      (await blobsOf(deployment)).map((blob) => ({ ...blob, parts: [Buffer.alloc(40)] })),
    );
    expect(await rowsOf(await viewAsOf(deployment, daysAgo(1)))).toEqual(expected);
  });

  it("does not begin from a checkpoint that has the next day's positions", async () => {
    const deployment = await restatedDaily({ days: 2, last: 2 });
    await settleWithCheckpoints(deployment, position('A', C59, 55), dayClose(daysAgo(1)));
    expect((await rowsOf(await viewAsOf(deployment, daysAgo(1))))[0]).toMatchObject({
      account: 'A',
      long: 98,
    });
  });

  it('has the lots that were between two partitions at their checkpoints', async () => {
    const deployment = await embeddedDeployment(4);
    const contracts = ['AAA', 'BBB', 'CCC'].map((code) => ({ code, becomes: `${code}2`, type: 'option' }));
    const held = contracts.map(({ code }) => position('A', `${code} 2023-06 C 10/100`, 3));
    await settleWithCheckpoints(
      deployment,
      notice({ action: { kind: 'rename' }, contracts }),
      held,
      dayClose(),
    );
    const positions = [...(await (await viewAsOf(deployment, CUM_DAY)).view('positions'))];
    expect(positions.map(({ shared, own }) => `${shared.contract} ${own.long}`)).toEqual([
      'AAA2 3',
      'BBB2 3',
      'CCC2 3',
    ]);
  });
});

describe('a rehearsal', () => {
  const trial = { notice: notice(options('TO1')).notice, latestPrices: true };
  const amountsIn = async ({ view }) =>
    [...(await view('equalisation-payments'))].map(({ own }) => own.amount);

  it.each([false, true])(
    'takes the latest price from a checkpoint (only its contracts: %s)',
    async (onlyItsContracts) => {
      const deployment = await restatedDaily({ last: 1, partitions: 2 });
      const { counted, read } = counting(deployment);
      const rehearsal = await rehearse(counted, { ...trial, onlyItsContracts });
      // 3.50 x (100 - 102 x 0.98298162) = -0.92 a lot, on 99 lots and on 7.
      expect(await amountsIn(rehearsal)).toEqual([-9108n, -644n]);
      expect(read.journal).toBeUndefined();
      const whole = await rehearse(withoutCheckpoints(deployment), { ...trial, onlyItsContracts });
      expect(await rowsOf(rehearsal)).toEqual(await rowsOf(whole));
    },
  );

  it('finds a latest price that the book has let go', async () => {
    const deployment = await restatedDaily({ last: 1, isPriced: (ago) => ago === 16 });
    // 18.50 x (100 - 102 x 0.98298162) = -4.89 a lot.
    expect(await amountsIn(await rehearse(deployment, trial))).toEqual([-48411n, -3423n]);
  });

  it.each([1, 16])('leaves out a voided price of %i days ago, with or without checkpoints', async (days) => {
    const deployment = await embeddedDeployment(1);
    const wrong = price(C59, '49.9', { date: daysAgo(days), sequence: 2 });
    await settleWithCheckpoints(
      deployment,
      position('A', C59, 10),
      price(C59, '2.5', { date: daysAgo(days) }),
      wrong,
    );
    await settleWithCheckpoints(deployment, voiding(wrong));
    for (let ago = days; ago > 0; ago--)
      await settleWithCheckpoints(
        deployment,
        position('B', C59, 1, { as_of: daysAgo(ago) }),
        dayClose(daysAgo(ago)),
      );
    for (const log of [deployment, withoutCheckpoints(deployment)])
      expect(await amountsIn(await rehearse(log, trial))).toEqual([-660n, -66n]);
  });

  it('of a notice that is in the journal begins before that notice', async () => {
    const deployment = await restatedDaily({ last: 2 });
    await settleWithCheckpoints(deployment, notice(options('TO1')), dayClose(daysAgo(1)));
    // R = 49 / 50 and the lot is 102, so 4.50 x (100 - 102 x 0.98) = 0.18 a lot, on 98 lots and on 7.
    expect(await amountsIn(await rehearse(deployment, { ...trial, cumPrice: '50' }))).toEqual([1764n, 126n]);
  });
});

describe('an explanation', () => {
  async function adjusted() {
    const deployment = await embeddedDeployment(1);
    await settleWithCheckpoints(deployment, notice(), position('STILL', C59, 7, { as_of: daysAgo(8) }));
    for (let ago = 8; ago >= 0; ago--) {
      const date = daysAgo(ago);
      await settleWithCheckpoints(
        deployment,
        position('A', C59, 100 - ago, { as_of: date }),
        price(C59, '2.5', { date }),
        dayClose(date),
      );
    }
    return deployment;
  }
  const statementsIn = ({ facts }) => facts.filter(({ type }) => type === 'position').length;

  it('begins from the checkpoint before the cum day, and still cites the older notice', async () => {
    const deployment = await adjusted();
    const { counted, read } = counting(deployment);
    const [short, whole] = [
      await explain(counted, `${PAYMENT}A`),
      await explain(deployment, `${PAYMENT}A`, { wholeHistory: true }),
    ];
    expect([short.figure, short.after, read.journal]).toEqual(['-66.00 EUR', { seal: 8, fact: 26 }, 3]);
    expect([statementsIn(short), statementsIn(whole), whole.after]).toEqual([1, 9, undefined]);
    expect([short.steps, short.facts[0]]).toEqual([whole.steps, whole.facts[0]]);
    expect(short.facts[0].type).toBe('notice');
  });

  it('goes back as far as the statement that holds', async () => {
    const explanation = await explain(await adjusted(), `${PAYMENT}STILL`);
    expect([explanation.after, statementsIn(explanation)]).toEqual([undefined, 1]);
  });

  it.each([
    ['is of an earlier day', position('STILL', C59, 7, { as_of: daysAgo(9) }), false],
    ['was voided', position('STILL', C59, 7), true],
  ])('goes back past a later statement that %s', async (_, later, isVoided) => {
    const deployment = await embeddedDeployment(1);
    await settleWithCheckpoints(
      deployment,
      notice(),
      position('STILL', C59, 7, { as_of: daysAgo(2) }),
      dayClose(daysAgo(2)),
    );
    await settleWithCheckpoints(deployment, later);
    await settleWithCheckpoints(deployment, isVoided ? [voiding(later)] : [], price(C59, '2.5'), dayClose());
    expect(statementsIn(await explain(deployment, `${PAYMENT}STILL`))).toBeGreaterThan(1);
  });

  it('of a position lists its revisions since the checkpoint', async () => {
    const deployment = await embeddedDeployment(1);
    for (let ago = 15; ago >= 0; ago--) {
      const others = Array.from({ length: 3_000 }, (_, at) =>
        position(`A${at}`, C59, 1, { as_of: daysAgo(ago) }),
      );
      await settleWithCheckpoints(deployment, others, dayClose(daysAgo(ago)));
    }
    const { counted, read } = counting(deployment);
    const { revisions, after } = await explain(counted, `${POSITION}A0`);
    expect([revisions.length, after.seal]).toEqual([2, 14]);
    expect(read.journal).toBeLessThan(4 * 3_000);
  });
});
