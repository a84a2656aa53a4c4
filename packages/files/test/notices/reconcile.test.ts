import { describe, expect, it } from 'vitest';
import { FileRefused } from '../../src/file-refused.ts';
import { describeReconciliation, describeSources, reconcile } from '../../src/notices/index.ts';
import { NORDLYS, TAGUS, VONDEL } from './support/notices.ts';
import { edited, figuresOf, prices, read, shown } from './support/read.ts';

const series = (contract: string, lot: number, strikes: Record<string, string>) =>
  Object.entries(strikes).flatMap(([expiry, list]) =>
    list.split(' ').map((strike) => `${contract} ${expiry} ${strike} ${lot} 1`),
  );

const VONDEL_SERIES = [
  ...series('VO1', 100, {
    '2024-05': '32 36 38.5 40 41 42 48',
    '2024-06': '20 32 40 41 42 44 48',
    '2024-09': '36 40 42 44 48',
    '2024-12': '8 20 40 44 48 60',
    '2025-12': '20 40 48 60 100',
  }),
  ...series('VO2', 10, { '2024-06': '40 44', '2024-12': '36 40' }),
  'VO6 2024-06 - 100 41.8712',
  'VO8 2024-06 - 10000 0.45',
  'VO8 2024-12 - 10000 0.92',
  'VO8 2025-12 - 10000 0',
];
const VONDEL_PRICES = prices('euronext-amsterdam', '2024-05-13', VONDEL_SERIES);

const NORDLYS_PRICES = prices('euronext-oslo', '2023-09-21', [
  ...series('NLY', 101, { '2023-10': '168.32 180 188.12 200' }),
  ...series('NLY', 100, {
    '2023-11': '170 180 190 200',
    '2023-12': '140 160 170 180 190 200 220',
    '2024-03': '160 180 200 220',
    '2024-06': '140 160 180 200',
  }),
]);

describe('an attachment', () => {
  it('has each strike under its expiry, across a page break', async () => {
    const { strikes, lots, prices: futures } = figuresOf(await read(VONDEL));
    const listed = VONDEL_SERIES.filter((row) => !row.includes(' - ')).map((row) =>
      row.split(' ', 3).join(' '),
    );
    expect(strikes.map((row) => row.split(' ', 3).join(' ')).sort()).toEqual(listed.sort());
    expect(lots).toContain('VO8 all 10296');
    expect(futures).toEqual([
      'VO6 2024-06 41.8712 40.6671',
      'VO8 2024-06 0.45 0.4371',
      'VO8 2024-12 0.92 0.8935',
      'VO8 2025-12 0 0',
    ]);
  });

  it('has every repair reported', async () => {
    expect(shown((await read(VONDEL)).repairs).slice(0, 3)).toEqual([
      '54: read the contract code V01 as VO1',
      '69: continued the table of VO1 from line 65',
      '71: dropped the doubled cell 46.62, past the last expiry in the row of VO1 strike 48',
    ]);
    const nordlys = await read(NORDLYS);
    expect(shown(nordlys.repairs).slice(0, 3)).toEqual([
      '43: dropped the doubled header "Exnlrv 202210 202211 202242 202400 202406", for that on line 44',
      '48: dropped the stray cell "T" in the row of strike 160',
      '49: dropped the stray cell "1" in the row of strike 168.32',
    ]);
    expect(describeSources(nordlys)).toContain('Repairs (5)\n  line 43: dropped the doubled header');
  });

  it('may repeat its header on the next page', async () => {
    const header = /^Expiry\t202405.*\n.*\n.*\n/m.exec(VONDEL)?.[0];
    const repeated = await read(edited(VONDEL, /^42\t/m, `VO1 (continued)\n${header}42\t`));
    expect(figuresOf(repeated)).toEqual(figuresOf(await read(VONDEL)));
  });

  it.each([VONDEL, NORDLYS])('is found without its title (%#)', async (text) => {
    expect(figuresOf(await read(edited(text, /.*Attachment to.*/, '')))).toEqual(figuresOf(await read(text)));
  });

  it('may have decimal commas', async () => {
    const commas = await read(VONDEL.replace(/(?<=\d)\.(?=\d)/g, ','));
    expect([commas.notice, figuresOf(commas)]).toEqual([
      (await read(VONDEL)).notice,
      figuresOf(await read(VONDEL)),
    ]);
  });

  it('does not leave an expiry alone on the word of one digit', async () => {
    const thin = edited(VONDEL, '36\t\t34.96\n40\t38.85\t38.85\n44\t42.73\t', '36\t34.96\t\n34.78\t\t34.78');
    const result = await read(thin);
    expect(result.notice.contracts[1]).toEqual({ code: 'VO2', type: 'option' });
    expect(shown(reconcile(result, []).differences)).toEqual([
      expect.stringContaining('published 34.78, computed 33.78'),
    ]);
  });
});

describe('reconciling', () => {
  it('agrees every figure when the prices are given', async () => {
    const result = reconcile(await read(VONDEL), VONDEL_PRICES);
    expect(result.agreed).toEqual({ strikes: 34, lots: 9, referencePrices: 4, settlementPrices: 4 });
    expect([result.differences, shown(result.unchecked)]).toEqual([
      [],
      ['2VO: the attachment has no table for it'],
    ]);
  });

  it('holds expiries that are left alone to their old terms', async () => {
    expect(reconcile(await read(NORDLYS), NORDLYS_PRICES)).toMatchObject({
      agreed: { strikes: 23, lots: 5 },
      differences: [],
      unchecked: [],
    });
    const { differences } = reconcile(await read(edited(NORDLYS, '212.37\t220', '212.37\t212.37')), []);
    expect(shown(differences)).toEqual([
      '56: NLY 2024-03 strike 220: published 212.37, computed 220.00 (the expiry is left alone)',
    ]);
  });

  it('cannot check lots without prices, nor with those of another venue or of the effective date', async () => {
    const others = [
      ...prices('euronext-paris', '2024-05-13', VONDEL_SERIES),
      ...prices('euronext-amsterdam', '2024-05-14', VONDEL_SERIES),
    ];
    const result = reconcile(await read(edited(VONDEL, '10296', '10297')), others);
    expect([result.agreed.lots, result.differences]).toEqual([0, []]);
    expect(shown(result.unchecked)).toContain(
      '96: VO8: 1 lot size, for lack of a price that gives the old lot size',
    );
  });

  it('holds the latest statement of a settlement price against the published one', async () => {
    const [future] = prices('euronext-amsterdam', '2024-05-13', ['VO6 2024-06 - 100 41.87']);
    const { differences } = reconcile(await read(VONDEL), [{ ...future, sequence: 2 }, ...VONDEL_PRICES]);
    expect(shown(differences)).toEqual([
      '91: VO6 2024-06 settlement price: published 41.8712, in the prices 41.8700',
    ]);
  });

  it('lists what it could not read or find apart from the differences', async () => {
    const extra = prices('euronext-amsterdam', '2024-05-13', ['VO2 2024-06 50 10 1']);
    const result = reconcile(await read(edited(VONDEL, '37.39', '37.3g')), [...VONDEL_PRICES, ...extra]);
    expect(result.differences).toEqual([]);
    expect(shown(result.unchecked)).toEqual(
      expect.arrayContaining([
        '63: VO1 strike 38.5: "37.3g" is not a figure',
        'VO2: 1 price for series that the attachment does not print (VO2 2024-06 C 50.00 lot 10)',
      ]),
    );
  });

  it.each([
    ['## V02', '## V08', '79: the table of VO8 has strikes, but that contract is a future'],
    ['## V02', '## V03', '75: the attachment has a table for V03, which the notice does not name'],
    ['## V02', '## 2VO', '80: the table is headed 2VO, but the prices have its series in VO2'],
    ['### V08', '### V06', '96: the table of VO6 gives its lot size for VO8'],
  ])('finds the heading %s misprinted as %s', async (from, to, difference) => {
    expect(shown(reconcile(await read(edited(VONDEL, from, to)), VONDEL_PRICES).differences)).toContain(
      difference,
    );
  });

  it('takes the close where the notice prints neither cum price nor ratio', async () => {
    const bare = await read(edited(VONDEL, /.*Cum Event Price.*\n.*\n/, ''));
    expect(shown(reconcile(bare, []).unchecked)).toEqual([
      'everything: there is no ratio without the cum price',
    ]);
    expect(reconcile(bare, [], '42.18')).toMatchObject({ agreed: { strikes: 34 }, differences: [] });
  });

  it('is described verdict first', async () => {
    const result = reconcile(await read(edited(VONDEL, '40.6671', '40.6672')), VONDEL_PRICES);
    expect(describeReconciliation({ ...result, file: 'vondel.md' })).toBe(
      `Notice CA240513DE2 (vondel.md) does not reconcile: 1 difference
  Agreed at ratio 0.97124371: 34 strikes, 9 lot sizes, 3 reference prices, 4 settlement prices

Differences (1)
  line 91: VO6 2024-06 reference price: published 40.6672, computed 40.6671 (41.8712 x 0.97124371)

Could not check (1)
  2VO: the attachment has no table for it`,
    );
    expect(describeReconciliation(reconcile(await read(TAGUS), []))).toContain(
      'has nothing that could be checked',
    );
  });

  it.each([
    ['VONDEL', VONDEL, VONDEL_PRICES, 'Expiry\t'],
    ['NORDLYS', NORDLYS, NORDLYS_PRICES, 'Expiry Adjusted'],
  ])('finds any one changed digit in the tables of %s', async (_, text, listed, firstTable) => {
    const missed: string[] = [];
    for (const { 0: digit, index } of text.matchAll(/\d/g)) {
      if (index < text.indexOf(firstTable)) continue;
      const changed = `${text.slice(0, index)}${(Number(digit) + 1 + (index % 9)) % 10}${text.slice(index + 1)}`;
      const found = await read(changed).then(
        (result) => reconcile(result, listed).differences.length > 0,
        (error: unknown) => error instanceof FileRefused,
      );
      if (!found) missed.push(changed.slice(index - 12, index + 6));
    }
    expect(missed).toEqual([]);
  });
});
