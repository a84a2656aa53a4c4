import { describe, expect, it } from 'vitest';
import { given } from '../../../test/support/desk.ts';
import {
  approval,
  cancellation,
  close,
  dayClose,
  dividend,
  EDF,
  EFFECTIVE,
  notice,
  options,
  position,
  settings,
  split,
  TOTAL,
} from '../../../test/support/facts.ts';

// Each of these was found by holding the book against the reference model.

const C59 = 'TO1 2022-12 C 59/100';
const onEffective = { as_of: EFFECTIVE };
const [WEDNESDAY, THURSDAY, FRIDAY] = ['2022-12-07', '2022-12-08', '2022-12-09'];

describe('a notice that was never approved', () => {
  it('holds nothing up once it is replaced', () => {
    const moved = notice({ id: 'N2', replaces: 'N1', effective: WEDNESDAY, submittedBy: 'Maker' });
    const desk = given(settings({ second_approver: true }), notice({ submittedBy: 'Maker' }), moved);
    desk.when(approval('N2', 'Checker'), position('A', C59, 10), dayClose(EFFECTIVE));
    expect(desk.book).toEqual(['A TO1 2022-12 C 58/102: 10']);
    expect(desk.status()).toMatchObject({ status: 'cancelled', superseded_by: 'N2' });
  });
});

describe('lots that were multiplied on the former terms', () => {
  const doubled = { ...split(1, 2), multiplyLots: true };
  const future = 'TO6 2022-12 100';
  const booked = () => given(notice(doubled), position('A', C59, 3), position('A', future, 4), dayClose());
  const restated = [
    position('A', 'TO1 2022-12 C 29.5/100', 8, onEffective),
    position('A', future, 10, onEffective),
  ];

  it('are divided again when the notice is cancelled', () => {
    const desk = booked();
    desk.when(restated, cancellation(doubled));
    expect(desk.book).toEqual(['A TO1 2022-12 C 59/100: 4', 'A TO6 2022-12 100: 5']);
  });

  it('take the corrected multiple', () => {
    const desk = booked();
    desk.when(restated, notice({ ...doubled, ...split(1, 5), id: 'N2', replaces: 'N1', issued: WEDNESDAY }));
    expect(desk.book).toEqual(['A TO1 2022-12 C 11.8/100: 20', 'A TO6 2022-12 100: 25']);
  });

  it.each([
    ['they do not divide', 9, WEDNESDAY],
    ['the series cannot show which terms they are on', 10, EFFECTIVE],
  ])('are in doubt when %s', (_, lots, issued) => {
    const desk = booked();
    desk.when(position('A', future, lots, onEffective), cancellation({ ...doubled, issued }));
    expect(desk.book).toContain('A TO6 2022-12 100: 4');
    expect(desk.status('TO6').waiting_for).toEqual([expect.stringContaining('a new statement of A in TO6')]);
  });
});

describe('a position that was stated on the old terms before a correction adjusted it', () => {
  const correction = notice({ id: 'N2', replaces: 'N1', issued: WEDNESDAY });
  const stated = [position('A', C59, 10), position('A', C59, 12, onEffective), dayClose(EFFECTIVE)];

  it.each([
    ['brings the date forward', { effective: THURSDAY }],
    ['adds the contract', options('TO2')],
    [
      'finds that the rights had a value',
      { action: { kind: 'rights-issue', newShares: 1, heldShares: 4, price: 60 } },
    ],
  ])('is not doubled when the correction %s', (_, before) => {
    expect(given(notice(before), stated, correction).book).toEqual(['A TO1 2022-12 C 58/102: 12']);
    expect(given(correction, stated, notice(before)).book).toEqual(['A TO1 2022-12 C 58/102: 12']);
  });
});

describe('a position that was restated on a close that is corrected', () => {
  const fromClose = { cumPrice: undefined };
  const restated = [position('A', C59, 10), position('A', 'TO1 2022-12 C 58/102', 12, { as_of: THURSDAY })];
  const closes = (isin, day) => [close(isin, day, '58.76'), close(isin, day, '50', { sequence: 2 })];

  it('is followed when the notice is then cancelled', () => {
    const desk = given(notice(fromClose), closes(TOTAL, '2022-12-05'), restated, dayClose(THURSDAY));
    desk.when(cancellation({ issued: FRIDAY }));
    expect(desk.book).toEqual(['A TO1 2022-12 C 59/100: 12']);
  });

  it('is followed when the close is that of a new underlying', () => {
    const merged = notice({ action: { kind: 'rename' }, newUnderlying: { isin: EDF } });
    const special = notice({ ...fromClose, id: 'N2', effective: THURSDAY, underlying: { currency: 'EUR' } });
    const desk = given(merged, special, closes(EDF, WEDNESDAY), restated, dayClose(THURSDAY));
    expect(desk.book).toEqual(['A TO1 2022-12 C 57.82/102: 12']);
  });
});

describe('a position that was restated under a new code', () => {
  const held = position('A', 'AAA 2022-12 C 59/100', 10);
  const renaming = {
    contracts: [{ code: 'AAA', type: 'option', becomes: 'BBB' }],
    action: { kind: 'rename' },
  };
  const rename = (changes = {}) => notice({ ...renaming, id: 'R1', ...changes });
  const restated = (terms, as_of = THURSDAY) => position('A', `BBB 2022-12 C ${terms}`, 12, { as_of });
  const inDoubt = [expect.stringContaining('a new statement of A in BBB')];

  it("follows a correction of the new code's own adjustment", () => {
    const desk = given(
      held,
      rename(),
      notice({ ...options('BBB'), effective: THURSDAY }),
      restated('58/102'),
    );
    desk.when(dayClose(THURSDAY), cancellation({ ...options('BBB'), effective: THURSDAY, issued: FRIDAY }));
    expect(desk.book).toEqual(['A BBB 2022-12 C 59/100: 12']);
  });

  it('is in doubt when an adjustment before the rename is cancelled', () => {
    const desk = given(held, notice(options('AAA')), rename({ effective: THURSDAY }), restated('58/102'));
    desk.when(dayClose(THURSDAY), cancellation({ ...options('AAA'), issued: FRIDAY }));
    expect(desk.book).toEqual(['A BBB 2022-12 C 59/100: 10']);
    expect(desk.status('BBB', 'R1').waiting_for).toEqual(inDoubt);
  });

  it('is in doubt when the rename is put off', () => {
    const putOff = rename({ id: 'R2', replaces: 'R1', effective: FRIDAY, issued: THURSDAY });
    const desk = given(held, rename(), putOff, restated('59/100', EFFECTIVE), dayClose(THURSDAY));
    expect(desk.book).toEqual(['A BBB 2022-12 C 59/100: 10']);
    expect(desk.status('BBB', 'R1').waiting_for).toEqual(inDoubt);
  });

  it('is read the same whether or not the cancelled handover was ever made', () => {
    const special = { action: { kind: 'special-dividend', amount: 1 } };
    const facts = [held, rename(special), restated('58/102', FRIDAY), dayClose(FRIDAY)];
    const cancelled = rename({
      ...special,
      id: 'X1',
      replaces: 'R1',
      status: 'cancelled',
      issued: THURSDAY,
    });
    expect(given(facts, cancelled).book).toEqual(given(cancelled, facts).book);
  });
});

describe('the edge of the correction window', () => {
  it('shows under the new code too that a rename has lapsed', () => {
    const contracts = [{ code: 'AAA', type: 'option', becomes: 'BBB' }];
    const rename = notice({ id: 'R1', contracts, effective: WEDNESDAY, cumPrice: undefined });
    const desk = given(
      settings({ window: 2 }),
      rename,
      notice({ ...options('AAA'), effective: WEDNESDAY, id: 'N0', issued: '2022-12-01' }),
    );
    desk.when(dayClose('2022-12-12'));
    expect(desk.status('BBB', 'R1').warnings).toContainEqual(
      expect.stringContaining('The correction window closed'),
    );
  });

  it('publishes the package values that a notice held up, with the close at which it lapses', () => {
    const parts = [TOTAL, EDF].map((isin) => ({ isin, weight: 1 }));
    const demerger = notice({ ...options('TO1'), action: { kind: 'demerger', package: parts } });
    const waiting = notice({ ...options('TO1'), id: 'N2', effective: THURSDAY, cumPrice: undefined });
    const desk = given(
      settings({ window: 2 }),
      demerger,
      waiting,
      close(TOTAL, FRIDAY, 50),
      close(EDF, FRIDAY, 9),
    );
    desk.when(dayClose('2022-12-15'));
    expect(desk.standing('package-values')).toMatchObject([{ date: FRIDAY, price: '59' }]);
  });

  it('keeps a late dividend from a final settlement, also while former terms hold the history open', () => {
    const effective = { issued: '2022-06-16', effective: '2022-06-17' };
    const desk = given(settings({ window: 2 }), notice(effective), dividend(TOTAL, '2022-03-22', '0.66'));
    desk.when(position('A', 'TO8 2022-06 100', 1, { as_of: '2022-06-16' }), dayClose('2022-06-17'));
    desk.when(cancellation({ ...effective, issued: '2022-06-20' }), dayClose('2022-06-22'));
    desk.when(dividend(TOTAL, '2022-03-22', '0.7', { sequence: 2 }));
    expect(desk.standing('final-settlements')).toMatchObject([{ price: '0.66' }]);
  });
});

describe('two notices that tie', () => {
  it('agree when neither needs an adjustment, whatever their figures', () => {
    const action = { kind: 'rights-issue', newShares: 1, heldShares: 4, price: 60 };
    const desk = given(notice({ action }), notice({ action, id: 'N2', cumPrice: '58.7' }), dayClose());
    expect(desk.status()).toMatchObject({ status: 'not-needed' });
  });
});
