import { dayClose, EFFECTIVE, notice, position, price } from '../support/facts.ts';
import { settle } from '../support/site.ts';

export const C59 = 'TO1 2023-06 C 59/100';
export const PAYMENT = 'eq:euronext-paris:TO1:2023-06-16:C:59:100::2022-12-06:';

/** A special dividend with a rename, booked on 5 December; a restated position on the 6th; a new ratio on the 7th. */
export async function tell(deployment) {
  const contracts = [
    { code: 'TO1', type: 'option' },
    { code: 'TO6', type: 'future', becomes: 'TT6' },
  ];
  const book = [
    position('A', C59, 10),
    position('B', C59, -6),
    position('C', C59, -4),
    position('A', 'TO6 2023-06 100', 3),
  ];
  await settle(
    deployment,
    notice({ contracts }),
    book,
    price(C59, '2.5'),
    price('TO6 2023-06 100', '58.7893'),
    dayClose(),
  );
  await settle(
    deployment,
    position('A', C59, 12, { sequence: 2 }),
    price('TT6 2023-06 102', '58', { date: EFFECTIVE }),
    dayClose(EFFECTIVE),
  );
  await settle(
    deployment,
    notice({ id: 'N2', replaces: 'N1', issued: '2022-12-07', contracts, cumPrice: '50' }),
    dayClose('2022-12-07'),
  );
  return deployment;
}
