import { RESULT_TOPICS } from '@exdate/book';
import { explain, rehearse, viewAsOf } from '@exdate/history';
import { CATALOGUE } from '@exdate/messages';
import { describe, expect, it } from 'vitest';
import { nameOf } from '../support/desk.ts';
import { CUM_DAY, dayClose, EFFECTIVE, notice, position, price, settings } from '../support/facts.ts';
import { embeddedDeployment, settle, standingIn, standingOn } from '../support/site.ts';
import { C59, PAYMENT, tell } from './story.ts';

const amounts = async (view) => (await standingIn(view, 'equalisation-payments')).map(({ amount }) => amount);
const held = async (view) =>
  (await standingIn(view, 'positions')).map(
    (row) => `${row.account} ${nameOf(row)}: ${row.long - row.short}`,
  );

describe('a view as of a day', () => {
  it('is what stood at its close, before later corrections', async () => {
    const deployment = await tell(await embeddedDeployment());
    const [first, second, third] = await Promise.all(
      [CUM_DAY, EFFECTIVE, '2022-12-10'].map((day) => viewAsOf(deployment, day)),
    );
    expect([await amounts(first.view), await amounts(second.view), await amounts(third.view)]).toEqual([
      [-660n, 396n, 264n],
      [-792n, 396n, 264n],
      [120n, -60n, -40n],
    ]);
    // The renamed future was between two partitions at that close, and is in the book all the same.
    expect((await held(first.view)).slice(0, 2)).toEqual([
      'A TO1 2023-06 C 58/102: 10',
      'A TT6 2023-06 102: 3',
    ]);
    expect(third.closes).toEqual(new Map([['euronext-paris', '2022-12-07']]));
    for (const topic of RESULT_TOPICS)
      expect(await standingIn(third.view, topic)).toEqual(await standingOn(deployment, topic));
  });

  it('leaves out a position of a later day that was journalled early', async () => {
    const deployment = await embeddedDeployment();
    await settle(
      deployment,
      position('A', C59, 10),
      position('A', C59, 25, { as_of: '2022-12-08' }),
      dayClose(),
      dayClose('2022-12-08'),
    );
    expect(await held((await viewAsOf(deployment, CUM_DAY)).view)).toEqual(['A TO1 2023-06 C 59/100: 10']);
  });

  it('is refused before the first close', async () => {
    await expect(viewAsOf(await tell(await embeddedDeployment()), '2022-12-02')).rejects.toThrow(
      'The first close is of 2022-12-05',
    );
  });
});

describe('an explanation', () => {
  it('has the notice, the facts in their places, each rounding and the earlier revisions', async () => {
    const explanation = await explain(await tell(await embeddedDeployment()), `${PAYMENT}A`);
    expect(explanation).toMatchObject({ stands: true, figure: '1.20 EUR', notice: { id: 'N2' } });
    expect(explanation.steps).toMatchObject([
      { formula: '(50 - 1) / 50', result: '0.98000000' },
      { formula: '100 / 0.98', exact: '102.040816326531…', places: 0, result: '102' },
      { formula: '2.5 x (100 - 102 x 0.98)', result: '0.10' },
      { formula: '0.10 x 12 net lots', result: '1.20' },
    ]);
    expect(explanation.revisions.map(({ figure, cause }) => `${figure} ${cause.split(' ')[0]}`)).toEqual([
      '-6.60 EUR Day-close',
      '6.60 EUR Position',
      '-7.92 EUR Position',
      '7.92 EUR Notice',
      '1.20 EUR Notice',
    ]);
    expect(explanation.facts.map(({ type }) => type)).toEqual([
      'notice',
      'position',
      'price',
      'day-close',
      'position',
      'notice',
    ]);
    expect(explanation.facts[1]).toMatchObject({
      index: 2,
      offset: 1,
      text: expect.stringContaining('A in TO1 2023-06 C 59.00 lot 100: long 10'),
    });
  });

  it('is there for every result that stands', async () => {
    const deployment = await tell(await embeddedDeployment());
    const ids = (await Promise.all(RESULT_TOPICS.map((topic) => standingOn(deployment, topic))))
      .flat()
      .map(({ id }) => id);
    expect(ids.length).toBeGreaterThan(15);
    for (const id of ids) {
      const { stands, steps, facts } = await explain(deployment, id);
      expect([id, stands, steps.length > 0, facts.length > 0]).toEqual([id, true, true, true]);
    }
    await expect(explain(deployment, `${PAYMENT}nobody`)).rejects.toThrow('There is no result with the id');
  });
});

describe('a rehearsal', () => {
  async function liveBook(priceDate = CUM_DAY) {
    const deployment = await embeddedDeployment();
    const book = [position('A', C59, 10, { as_of: '2022-12-02' }), price(C59, '2.5', { date: priceDate })];
    await settle(deployment, settings({ second_approver: true }), book, dayClose('2022-12-02'));
    return deployment;
  }

  it('shows the effect at a trial price, with the closes that give the same lot, and writes nothing', async () => {
    const deployment = await liveBook();
    const ends = () => Promise.all(CATALOGUE.map(({ topic }) => deployment.ends(topic)));
    const before = await ends();
    const { view, lotRanges } = await rehearse(deployment, {
      notice: notice({ ratio: '0.5' }).notice,
      cumPrice: '50',
    });
    expect([await held(view), await amounts(view)]).toEqual([['A TO1 2023-06 C 57.82/102: 10'], [100n]]);
    // 100 P / (P - 1) is 102.5 at P = 41, where the rounded ratio leaves it just below, and 101.5 at P = 67.667.
    expect(lotRanges).toEqual([{ lotSize: '100', adjustedLotSize: '102', from: '41', to: '67.66' }]);
    expect(await ends()).toEqual(before);
  });

  it("uses an earlier day's price only when asked to", async () => {
    const deployment = await liveBook('2022-12-02');
    expect(await amounts((await rehearse(deployment, notice())).view)).toEqual([]);
    expect(await amounts((await rehearse(deployment, { ...notice(), latestPrices: true })).view)).toEqual([
      -660n,
    ]);
  });
});
