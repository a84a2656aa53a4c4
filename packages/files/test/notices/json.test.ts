import { describe, expect, it } from 'vitest';
import { describeSources } from '../../src/notices/index.ts';
import { edited, read, refusal, shown } from './support/read.ts';

const NOTICE = `{
  "id": "N1",
  "venue": "eurex",
  "issued": "2024-06-14",
  "effective": "2024-06-17",
  "underlying": { "currency": "EUR" },
  "contracts": [
    { "code": "SAB", "type": "option" }
  ],
  "action": {
    "kind": "special-dividend",
    "amount": 1.10
  },
  "cumPrice": "20"
}`;

describe('a notice in JSON', () => {
  it('is read with the line of each field', async () => {
    const result = await read(NOTICE);
    expect(result.notice).toMatchObject({ id: 'N1', status: 'final', action: { amount: '1.1' } });
    expect(result.sources).toContainEqual({ field: 'action.amount', line: 12, text: '1.10' });
    expect(describeSources(result)).toMatch(/contracts\[0\]\.code +line 8 +"SAB"/);
  });

  it('takes a number by its digits, past what a double holds', async () => {
    const { notice } = await read(edited(NOTICE, '"20"', '123456789012.12345678'));
    expect(notice.cumPrice).toBe('123456789012.12345678');
  });

  it.each([
    ['UTF-16', Buffer.from(`\uFEFF${NOTICE}`, 'utf16le')],
    ['a byte-order mark and Windows line ends', `\uFEFF${NOTICE.replaceAll('\n', '\r\n')}`],
  ])('reads the same with %s', async (_, content) => {
    expect(await read(content)).toEqual(await read(NOTICE));
  });

  it('is read inside a Markdown code fence, and refused as JSON behind a comment', async () => {
    expect((await read(['```json', NOTICE, '```'].join('\n'))).notice.id).toBe('N1');
    expect(await refusal(`// draft\n${NOTICE}`)).toEqual([
      expect.stringMatching(/^1: .*JSON has no comments/),
    ]);
  });

  it('is refused with every fault on its line, and a missing field on that of its parent', async () => {
    const faulty = NOTICE.replace('eurex', 'nyse').replace(', "type": "option"', '').replace('1.10', '-1');
    expect(await refusal(faulty)).toEqual([
      expect.stringMatching(/^3: venue "nyse" is not one of/),
      '8: contracts[0].type is missing',
      '12: action.amount "-1" is negative',
    ]);
  });

  it.each([
    [
      '"amount": 1.10',
      '"amount": 1.10,\n"amount": 2',
      '13: action.amount is given twice, here and on line 12',
    ],
    ['"cumPrice"', '"cumprice"', '14: cumprice is not a known field'],
    ['1.10', '25', '10: action gives no ratio: the dividend of 25 is not below the cum price of 20'],
    ['"N1",', '"N1"', '3: is not valid JSON at ""venue": "eurex",": a comma is expected'],
    [/\}$/, '', '15: is not valid JSON at its end: a closing } is expected'],
    ['"20"', '['.repeat(100_000), '14: is nested deeper than the limit of 16 levels'],
    ['"20"', `"${'9'.repeat(300_000)}"`, 'is larger than the limit of 256 KiB for a notice in JSON'],
  ])('is refused when %s is spoilt (%#)', async (from, to, problem) => {
    expect(await refusal(edited(NOTICE, from, to))).toEqual([problem]);
  });

  it('takes from the flags only what it lacks', async () => {
    const options = { isin: 'NL00150VOR18', contracts: ['XYZ:future'] };
    const { notice } = await read(NOTICE, options);
    expect([notice.underlying.isin, notice.contracts]).toEqual([
      'NL00150VOR18',
      [{ code: 'SAB', type: 'option' }],
    ]);
    const own = await read(edited(NOTICE, '"currency"', '"isin": "NO00199NLY01", "currency"'), options);
    expect(own.notice.underlying.isin).toBe('NO00199NLY01');
  });

  it('warns where the published ratio is not that of the terms', async () => {
    const { warnings } = await read(edited(NOTICE, '"cumPrice"', '"ratio": "0.95", "cumPrice"'));
    expect(shown(warnings)).toEqual([
      expect.stringMatching(/^14: The published ratio 0.95000000 is used.*0.94500000$/),
    ]);
  });

  it('lets no control character through to the terminal', async () => {
    const problems = await refusal(edited(NOTICE, '"cumPrice"', String.raw`"\u001b[2J\u202e"`));
    expect(problems).toEqual(['14: \uFFFD[2J\uFFFD is not a known field']);
  });
});
