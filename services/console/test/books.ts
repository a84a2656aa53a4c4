import { scratch } from '../../../test/support/command.ts';
import * as facts from '../../../test/support/facts.ts';
import { embeddedDeployment, settle } from '../../../test/support/site.ts';

const { approval, close, dayClose, dividend, EFFECTIVE, notice, position, price, settings, split, values } =
  facts;

export const VENUE = 'euronext-paris';
export const C59 = 'TO1 2023-06 C 59/100';
export const PAYMENT = `eq:${VENUE}:TO1:2023-06-16:C:59:100::${EFFECTIVE}:`;

export async function bookOf(...given) {
  const data = scratch();
  const deployment = await embeddedDeployment(2, data);
  await settle(deployment, ...given);
  return { data, deployment };
}

/** Each long lot pays 2.50 x (100 - 102 x 0.98298162) = 0.66. */
export const HOLDINGS = [
  position('A', C59, 10),
  position('B', C59, -6),
  position('C', C59, -4),
  price(C59, '2.5'),
];

export const smallBook = () => bookOf(notice(), HOLDINGS, dayClose());

const about = (id, name, contracts, more) =>
  notice({ id, underlying: { name, currency: 'EUR' }, cumPrice: undefined, contracts, ...more });

/** Results on every topic, and every way for one to be revised. `then` is called after each day. */
export async function fullLife(deployment, then = () => {}) {
  const contracts = [
    { code: 'TO1', type: 'option' },
    { code: 'TO6', type: 'future', becomes: 'TT6' },
    { code: 'TO8', type: 'dividend-future' },
  ];
  const shares = [
    { isin: facts.TECHNIP, weight: '1' },
    { isin: facts.ENERGIES, weight: '0.2' },
  ];
  const days = [
    [
      notice({ contracts, cumPrice: undefined, cancelOrders: true }),
      close(facts.TOTAL, facts.CUM_DAY, '58.76'),
      dividend(facts.TOTAL, '2022-09-21', '0.69'),
      HOLDINGS,
      ['9.5', '100'].flatMap((strike) => [
        position('a:b', `TO1 2023-03 P ${strike}/100`, 1),
        price(`TO1 2023-03 P ${strike}/100`, '1'),
      ]),
      [
        position('A', 'TO6 2023-06 100', 3),
        position('B', 'TO6 2023-06 100', -3),
        price('TO6 2023-06 100', '58.7893'),
      ],
      [position('A', 'TO8 2022-12-07 10000', 1), price('TO8 2022-12-07 10000', '2.67')],
      about('T1', 'Lario', [{ code: 'LA1', type: 'option' }], {
        action: { kind: 'cash-takeover', price: '31.5' },
      }),
      [position('A', 'LA1 2023-03 C 30/100', 2), values('LA1 2023-03 C 30/100', { fair_value: '2.5' })],
      about('D1', 'TechnipFMC', [{ code: 'TE1', type: 'option' }], {
        action: { kind: 'demerger', package: shares },
      }),
      position('C', 'TE1 2023-03 C 8/100', 5),
      dayClose(),
    ],
    [
      position('A', C59, 12, { sequence: 2 }),
      position('B', C59, -7),
      values(C59, { adjusted_isin: facts.EDF }),
      [
        price('TT6 2023-06 102', '58', { date: EFFECTIVE }),
        price('TO8 2022-12-07 10173', '2.6', { date: EFFECTIVE }),
      ],
      shares.map(({ isin }) => close(isin, EFFECTIVE, '10')),
      dayClose(EFFECTIVE),
    ],
    [
      settings({ second_approver: true }),
      notice({
        id: 'N2',
        replaces: 'N1',
        issued: '2022-12-07',
        contracts,
        cumPrice: '50',
        cancelOrders: true,
        submittedBy: 'maker',
      }),
    ],
    [approval('N2', 'maker'), approval('N2', 'checker'), dayClose('2022-12-07')],
    [
      settings({ second_approver: false }),
      about('S1', 'TotalEnergies', [contracts[0]], {
        ...split(1, 2),
        multiplyLots: true,
        effective: '2022-12-09',
      }),
      dayClose('2022-12-08'),
    ],
  ];
  for (const day of days) {
    await settle(deployment, ...day);
    await then();
  }
}

export async function fullBook() {
  const book = await bookOf();
  await fullLife(book.deployment);
  return book;
}
