import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { subscribe } from '@exdate/cli';
import { expect, it } from 'vitest';
import { C59, PAYMENT, smallBook } from '../../services/console/test/books.ts';
import { ROOT, scratch } from '../support/command.ts';
import { cancellation, price } from '../support/facts.ts';
import { settle } from '../support/site.ts';

async function caughtUp(data, topics, from) {
  const batches = [];
  for await (const batch of subscribe({ data }, topics, { from, untilCaughtUp: true })) batches.push(batch);
  return batches;
}

const entries = (batches) =>
  batches.flatMap(({ results }) =>
    results.map(({ entry, account, amount }) => `${entry} ${account} ${amount}`),
  );

it('gives flat results, and from a stored position only what came after it', async () => {
  const { data, deployment } = await smallBook();
  const [{ results, position }] = await caughtUp(data, ['equalisation-payments']);
  expect(results[0]).toMatchObject({
    topic: 'equalisation-payments',
    id: `${PAYMENT}A`,
    revision: 1,
    amount: '-6.60',
    strike: '59',
  });
  expect(await caughtUp(data, ['equalisation-payments'], position)).toEqual([]);

  await settle(deployment, cancellation());
  expect(entries(await caughtUp(data, ['equalisation-payments'], position))).toEqual([
    'reversal A 6.60',
    'reversal B -3.96',
    'reversal C -2.64',
  ]);
});

it('can carry on after any batch, and marks only the last as caught up', async () => {
  const { data } = await smallBook();
  const topics = ['positions', 'equalisation-payments', 'notice-status'];
  const batches = await caughtUp(data, topics);
  expect(batches.length).toBeGreaterThan(2);
  expect(batches.findIndex((batch) => batch.caughtUp)).toBe(batches.length - 1);
  expect(batches[0].results).toContainEqual({
    topic: 'positions',
    id: 'pos:euronext-paris:TO1:2023-06-16:C:59:100::A',
    entry: 'tombstone',
  });
  for (const [at, { position }] of batches.entries())
    expect(await caughtUp(data, topics, position)).toEqual(batches.slice(at + 1));
});

it('follows the log until it is aborted', async () => {
  const { data, deployment } = await smallBook();
  const [stop, batches] = [new AbortController(), []];
  for await (const batch of subscribe({ data }, ['equalisation-payments'], { signal: stop.signal })) {
    if (batches.push(batch) === 1) void settle(deployment, price(C59, '5', { sequence: 2 }));
    else stop.abort();
  }
  expect(entries(batches.slice(1)).slice(0, 2)).toEqual(['reversal A 6.60', 'booking A -13.20']);
});

it("refuses a topic that it does not know, and a position that is not this deployment's", async () => {
  const [{ data }, other] = [await smallBook(), await smallBook()];
  const [{ position }] = await caughtUp(other.data, ['positions']);
  await expect(caughtUp(data, ['payments'])).rejects.toThrow('Subscribe to one or more of: positions,');
  await expect(caughtUp(data, ['positions'], position)).rejects.toThrow('another deployment');
  await expect(caughtUp(data, ['positions'], '17')).rejects.toThrow("not a batch's position");
});

it('keeps the example ledger right through a correction and restarts', async () => {
  const { data, deployment } = await smallBook();
  const args = [join(ROOT, 'examples/cash-ledger.js'), data, join(scratch(), 'ledger.json')];
  const ledger = () => execFileSync(process.execPath, args, { encoding: 'utf8' }).trim().split(/\n\s*/);
  expect(ledger()).toEqual(['-6.60 EUR A', '3.96 EUR B', '2.64 EUR C']);
  await settle(deployment, price(C59, '0.25', { sequence: 2 }));
  for (let restart = 0; restart < 2; restart++)
    expect(ledger()).toEqual(['-0.70 EUR A', '0.42 EUR B', '0.28 EUR C']);
});
