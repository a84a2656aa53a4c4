import { createWriteStream, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { expiryIn, usualCalendar } from '@exdate/rules';

export const [VENUE, CUM_DAY, EFFECTIVE] = ['euronext-paris', '2022-12-05', '2022-12-06'];
const MONTHS = [
  '2022-12',
  '2023-01',
  '2023-02',
  '2023-03',
  '2023-06',
  '2023-09',
  '2023-12',
  '2024-06',
  '2024-12',
  '2025-12',
];
const [STRIKES, HOLDERS, ACCOUNTS] = [25, 10, 20_000];
export const POSITIONS_IN_CONTRACT = MONTHS.length * STRIKES * 2 * HOLDERS;

function random(seed) {
  let state = seed;
  return (below) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below);
}

/**
 * A balanced book of options in which every position is adjusted. An account has one position in a series,
 * so for one account to hold a tenth of the book there is a series for every ten positions.
 */
export function seededBook(size, seed = 1) {
  const next = random(seed);
  const notices = [];
  const prices = [];
  for (let number = 0; number < size / POSITIONS_IN_CONTRACT; number++) {
    const contract = `C${String(number).padStart(3, '0')}`;
    const [underlying, contracts] = [{ currency: 'EUR' }, [{ code: contract, type: 'option' }]];
    const terms = {
      action: { kind: 'special-dividend', amount: String(1 + next(3)) },
      cumPrice: String((4000 + next(4000)) / 100),
    };
    notices.push({
      id: `N-${contract}`,
      status: 'final',
      venue: VENUE,
      issued: CUM_DAY,
      effective: EFFECTIVE,
      underlying,
      contracts,
      ...terms,
    });
    for (const expiry of MONTHS.map((month) => expiryIn(VENUE, contract, month))) {
      for (let at = 0; at < 2 * STRIKES; at++) {
        const series = {
          venue: VENUE,
          contract,
          expiry,
          putCall: 'CP'[at % 2],
          strike: String(30 + 2 * (at >> 1)),
          lotSize: '100',
          version: '',
        };
        prices.push({
          type: 'price',
          series,
          date: CUM_DAY,
          sequence: 1,
          price: String((1 + next(2000)) / 100),
        });
      }
    }
  }

  /** One holder of every series, then the next: no two neighbours share a series. */
  function* positions() {
    const draw = random(seed + 1);
    const net = new Int32Array(prices.length);
    for (let holder = HOLDERS - 1; holder >= 0; holder--) {
      for (let from = 0; from < prices.length; from += 1_000) {
        yield prices.slice(from, from + 1_000).map(({ series }, at) => {
          const client = 1 + holder + HOLDERS * draw(ACCOUNTS / HOLDERS);
          const lots = holder === 0 ? -net[from + at] : (1 + draw(200)) * (draw(2) ? 1 : -1);
          net[from + at] += lots;
          const [long, short] =
            holder === 0
              ? [Math.max(lots, 0) + 1, Math.max(-lots, 0) + 1]
              : [Math.max(lots, 0), Math.max(-lots, 0)];
          return {
            type: 'position',
            account: holder === 0 ? 'HOUSE' : `CLIENT-${client}`,
            long,
            short,
            asOf: CUM_DAY,
            sequence: 1,
            series,
          };
        });
      }
    }
  }
  return { size, notices, prices, positions };
}

/** The share of an ordinary day's positions that differ from the day before. */
const CHANGED = 0.02;

/** The whole book as it is stated some business days before the cum day: its prices, its positions and the close. */
export function* dayBefore({ prices, positions }, days) {
  const date = days === 0 ? CUM_DAY : usualCalendar(VENUE).addBusinessDays(CUM_DAY, -days);
  const turns = 1 / CHANGED;
  let number = 0;
  yield prices.map((price) => ({ ...price, date }));
  for (const facts of positions()) {
    yield facts.map((fact) => {
      // Each position has its turn, and then gains or loses a lot on both sides, which keeps the book balanced.
      const lots = Math.floor((days + turns - 1 - (number++ % turns)) / turns) % 2;
      return { ...fact, asOf: date, long: fact.long + lots, short: fact.short + lots };
    });
  }
  yield [{ type: 'day-close', venue: VENUE, date }];
}

/** The book as files, and the flags of `exdate adjust` for them. */
export async function writeBook({ notices, prices, positions }, folder) {
  const columns = ({ contract, expiry, putCall, strike, lotSize }) => [
    contract,
    expiry,
    putCall,
    strike,
    lotSize,
  ];
  const header = 'contract,expiry,put_call,strike,lot_size';
  const noticeFiles = notices.map((notice) => {
    writeFileSync(join(folder, `${notice.id}.json`), JSON.stringify(notice));
    return join(folder, `${notice.id}.json`);
  });
  writeFileSync(
    join(folder, 'prices.csv'),
    [`${header},price`, ...prices.map(({ series, price }) => [...columns(series), price].join())].join('\n'),
  );
  await pipeline(
    function* () {
      yield `account,${header},long,short\n`;
      for (const facts of positions())
        yield facts
          .map(({ account, series, long, short }) => `${[account, ...columns(series), long, short].join()}\n`)
          .join('');
    },
    createWriteStream(join(folder, 'positions.csv')),
  );
  return [
    '--notice',
    ...noticeFiles,
    '--positions',
    join(folder, 'positions.csv'),
    '--prices',
    join(folder, 'prices.csv'),
  ];
}
