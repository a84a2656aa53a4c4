import { describe, expect, it } from 'vitest';
import { reconcile } from '../../src/notices/index.ts';
import { idem, LARIO } from './support/notices.ts';
import { edited, prices, read, refusal, shown } from './support/read.ts';

describe('an IDEM notice', () => {
  it.each([
    ['both languages', LARIO],
    ['Italian', edited(LARIO, /IDEM – CORPORATE[^]*/, '')],
    ['English', edited(LARIO, /IDEM – OPERAZIONI[^]*(?=IDEM – CORPORATE)/, '')],
  ])('is read in %s', async (_, text) => {
    const { notice, attachment } = await read(text, { contracts: ['ltd'], isin: 'NL00150VOR18' });
    expect(notice).toEqual({
      id: '18204',
      replaces: '17950',
      status: 'final',
      venue: 'idem',
      issued: '2024-05-17',
      effective: '2024-05-20',
      underlying: { name: 'Lario Tessile SpA', isin: 'NL00150VOR18', currency: 'EUR' },
      contracts: [{ code: 'LTD', type: 'dividend-future' }],
      action: { kind: 'special-dividend' },
      ratio: '0.97231',
      dividends: { through: '2024-05-17' },
    });
    expect(attachment?.lots.map((lot) => [lot.adjustedVersion, lot.adjustedLotSize])).toEqual([
      ['X', '1028'],
      ['Y', '1060'],
    ]);
  });

  it.each([
    ['0.972310', '0.972301', /^28: .*on ratio: .*0\.972301.*line 17.*0\.97231$/],
    ['date:\t20 May', 'date:\t21 May', /^27: .*on effective/],
    ['1,028', '1,029', /^28: .*lot size of version X/],
    ['nr. 17950', 'nr. 17951', /^26: .*on replaces/],
    ['Extraordinary dividend', 'Stock split', /^25: .*on action.kind/],
    ['Stock dividend futures on', 'Stock futures on', /^24: .*on contracts/],
    ['Company:\tLARIO', 'Company:\tBRENTA', /^23: .*on the company/],
  ])('is refused when its English has %s as %s', async (from, to, problem) => {
    expect(await refusal(edited(LARIO, from, to))).toContainEqual(expect.stringMatching(problem));
  });

  it('is refused when it adjusts only some series', async () => {
    expect(await refusal(edited(LARIO, 'Tutte,', 'Solo giugno,'))).toEqual([
      expect.stringMatching(/^18: .*only some series/),
    ]);
  });

  it('asks for the code that it does not print', async () => {
    expect(await refusal(LARIO, {})).toEqual([
      '13: does not print the code of its dividend-future contract: give it with --contract CODE',
    ]);
  });

  it('needs to be told which code is which when it covers options and futures', async () => {
    const both = idem('Frazionamento', 'K = 0,200', 'Opzioni e stock futures su BRENTA');
    expect(await refusal(both, { contracts: ['BRE'] })).toContainEqual(
      expect.stringContaining('BRE:option or BRE:future'),
    );
    const { notice } = await read(both, { contracts: ['BRE:option', '2BRE:future', 'LTD:dividend-future'] });
    expect(notice.contracts).toEqual([
      { code: 'BRE', type: 'option' },
      { code: '2BRE', type: 'future' },
    ]);
    const { warnings } = await read(both, { contracts: ['BRE:option'] });
    expect(shown(warnings)).toContainEqual(
      expect.stringContaining('--contract CODE:future, or it is not adjusted'),
    );
  });

  it.each([
    [
      'Dividendo straordinario',
      'Dividendo straordinario di 0,350 euro. K = (Pcum - 0,35) / Pcum. Il valore sarà in un successivo Avviso.',
      { status: 'preliminary', action: { kind: 'special-dividend', amount: '0.35' } },
    ],
    [
      'Dividendo straordinario',
      'K = (Pcum - Dord - Dstr) / (Pcum - Dord) con Dord = 0,20 euro e Dstr = 1,10 euro',
      { status: 'preliminary', action: { amount: '1.1', ordinary: '0.2' } },
    ],
    [
      'Aumento di capitale',
      'Offerte n. 3 nuove azioni ogni n. 8 azioni possedute al prezzo di Euro 1,24. K = 0,871234',
      {
        status: 'final',
        ratio: '0.871234',
        action: { kind: 'rights-issue', newShares: '3', heldShares: '8', price: '1.24' },
      },
    ],
    [
      'Raggruppamento',
      'Una nuova azione ogni dieci azioni esistenti. K = 10',
      { ratio: '10', action: { kind: 'reverse-split', before: '10', after: '1' } },
    ],
    [
      'Aumento di capitale gratuito',
      '1 azione gratuita ogni 20 possedute. Gli ordini sono cancellati.',
      { status: 'final', cancelOrders: true, action: { kind: 'bonus-issue', before: '20', after: '21' } },
    ],
    ['Dividendo straordinario', "L'operazione è stata revocata.", { status: 'cancelled' }],
  ])('gives a %s: %s', async (heading, words, expected) => {
    expect((await read(idem(heading, words))).notice).toMatchObject(expected);
  });

  it('has the lot size of each version reconciled', async () => {
    const book = (lot: string) =>
      prices('idem', '2024-05-17', ['LTD 2024-12 - 1000 0.5', `LTD 2024-12 - ${lot} 0.5 X`]);
    const notice = await read(LARIO);
    expect(reconcile(notice, book('1031'))).toMatchObject({
      agreed: { lots: 2 },
      differences: [],
      unchecked: [],
    });
    expect(shown(reconcile(notice, book('1000')).differences)).toEqual([
      '17: LTD version Y lot size: published 1060, computed 1028 (from a lot of 1000)',
    ]);
  });
});
