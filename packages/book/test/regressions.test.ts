import { describe, expect, it } from 'vitest';
import { given } from '../../../test/support/desk.ts';
import {
  approval,
  cancellation,
  close,
  dayClose,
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
