import { AdjusterTask, Diverged } from '@exdate/adjuster';
import { Auditor } from '@exdate/auditor';
import { partitionOf } from '@exdate/book';
import { CATALOGUE, decodeFact, decodeResult, encodeFact, encodeResult, framed } from '@exdate/messages';
import { describe, expect, it } from 'vitest';
import { dayClose, position } from '../support/facts.ts';
import { drain, embeddedDeployment, settle } from '../support/site.ts';
import { C59, PAYMENT, tell } from './story.ts';

const HOME = partitionOf('euronext-paris', 'TO1', 2);
const audit = (deployment) => new Auditor(deployment, { settleMs: 0 }).audit();

/** A second log, written record by record as the first was, but for one topic that `tamper` rewrites. */
async function forged(target, tamper) {
  const [original, copy] = [await tell(await embeddedDeployment()), await embeddedDeployment()];
  const writer = await copy.log.claim('forger');
  for (const { topic } of CATALOGUE.filter((entry) => entry.topic !== 'layout')) {
    for (const partition of (await original.ends(topic)).keys()) {
      const records = [];
      for await (const page of original.read(topic, partition)) records.push(...page.records);
      const isTarget = topic === target && (partition === HOME || topic === 'journal');
      for (const { key, value } of isTarget ? tamper(records, original.schemas) : records)
        writer.append(copy.name(topic), partition, key, value);
    }
  }
  await writer.commit();
  const cursors = (await copy.ends('journal')).map((end, partition) =>
    copy.cursor('journal', partition, end),
  );
  await writer.commit({ group: copy.group('adjuster'), cursors });
  return copy;
}

function edited(schemas, topic, { key, value }, own, id = String(key)) {
  const result = decodeResult(schemas, topic, value);
  return {
    key: id,
    value: Buffer.from(encodeResult(schemas, { ...result, id, own: { ...result.own, ...own } })),
  };
}

it('finds a faithful copy clean, and totals the payments that stand', async () => {
  const report = await audit(await forged('seals', (records) => records));
  expect(report).toMatchObject({ clean: true, findings: [], notes: [] });
  // At R = 0.98 a long lot pays 2.5 x (100 - 102 x 0.98) = 0.10 less, and A is long 2 more than B and C are short.
  expect(report.totals.filter(({ topic }) => topic === 'equalisation-payments')).toMatchObject([
    { notice: 'N1', payments: 0, reversals: 4, paid: '0.00', received: '0.00' },
    { notice: 'N2', currency: 'EUR', payments: 3, paid: '1.00', received: '1.20', net: '0.20' },
  ]);
});

describe('names the first payment that is', () => {
  const topic = 'equalisation-payments';
  it.each([
    [
      'altered',
      'B',
      (all, schemas) => all.with(1, edited(schemas, topic, all[1], { amount: 397n })),
      'amount is "3.97", and the replay gives "3.96"',
    ],
    [
      'altered',
      'B',
      (all) => all.with(1, { ...all[1], value: framed(999, all[1].value.subarray(5)) }),
      'another schema',
    ],
    ['missing', 'B', (all) => all.toSpliced(1, 1), 'Revision 1'],
    ['missing', 'A', (all) => all.toSpliced(3, 1), 'Revision 2'],
    ['missing', 'C', (all) => all.slice(0, -1), 'Revision 3'],
    [
      'added',
      'Z',
      (all, schemas) => all.toSpliced(1, 0, edited(schemas, topic, all[1], { account: 'Z' }, `${PAYMENT}Z`)),
      'offset 1',
    ],
    [
      'added',
      'Z',
      (all, schemas) => [...all, edited(schemas, topic, all[1], { account: 'Z' }, `${PAYMENT}Z`)],
      'does not give it',
    ],
    ['doubled', 'B', (all) => all.toSpliced(2, 0, all[1]), 'offset 1, and again at 2'],
    ['doubled', 'A', (all) => [...all, all[0]], 'offset 0, and again'],
  ])('%s: %s (%#)', async (kind, account, tamper, detail) => {
    const { clean, findings } = await audit(await forged(topic, tamper));
    expect([clean, findings]).toEqual([
      false,
      [{ kind, topic, partition: HOME, id: PAYMENT + account, detail: expect.stringContaining(detail) }],
    ]);
  });
});

describe('audits the live book by the latest value of each key', () => {
  const latest = (records) =>
    [...new Map(records.map((record) => [String(record.key), record])).values()].filter(({ value }) => value);

  it('so that compaction is no difference', async () => {
    expect((await audit(await forged('positions', latest))).findings).toEqual([]);
  });

  it.each([
    ['altered', (all, schemas) => [...all, edited(schemas, 'positions', latest(all)[0], { long: 99 })]],
    ['altered', (all) => [...all, { key: latest(all)[0].key, value: latest(all)[1].value }]],
    ['missing', (all) => latest(all).slice(1)],
    ['added', (all) => [...all, all[0]]],
  ])('and finds one %s', async (kind, tamper) => {
    expect((await audit(await forged('positions', tamper))).findings).toMatchObject([
      { kind, topic: 'positions' },
    ]);
  });
});

describe('a journal that was changed', () => {
  const rewriting = (change) => (records, schemas) =>
    records.flatMap(({ key, value }) =>
      change(decodeFact(schemas, value)).map((fact) => ({
        key,
        value: Buffer.from(encodeFact(schemas, fact)),
      })),
    );

  it('is found by the audit, and stops the adjuster before it publishes', async () => {
    const copy = await forged(
      'journal',
      rewriting((fact) => [fact.account === 'B' ? { ...fact, short: 7 } : fact]),
    );
    expect((await audit(copy)).findings).toMatchObject([
      { kind: 'altered', id: expect.stringMatching(/:B$/) },
    ]);
    await expect(AdjusterTask.start(copy, HOME)).rejects.toThrow(Diverged);
  });

  it('is found by its seal where no result shows it', async () => {
    const copy = await forged(
      'journal',
      rewriting((fact) => [fact.type === 'price' ? { ...fact, sequence: 5 } : fact]),
    );
    expect((await audit(copy)).findings[0]).toMatchObject({ kind: 'altered', topic: 'seals' });
  });

  it('is found when a handover is added at its end', async () => {
    const copy = await forged('journal', (records, schemas) => [
      ...records,
      ...records.filter(({ value }) => decodeFact(schemas, value).type === 'handover').slice(-1),
    ]);
    expect((await audit(copy)).findings).toMatchObject([
      { kind: 'added', topic: 'journal', id: expect.stringContaining('Handover of A') },
    ]);
  });
});

it('carries on from its last audit, and says what the adjuster has not reached', async () => {
  const deployment = await tell(await embeddedDeployment());
  const auditor = new Auditor(deployment);
  const before = await auditor.audit();
  await settle(deployment, position('D', C59, 1), dayClose('2022-12-08'));
  const writer = await deployment.log.claim('another intake');
  writer.append(
    deployment.name('journal'),
    HOME,
    'key',
    encodeFact(deployment.schemas, position('E', C59, 1)),
  );
  await writer.commit();
  expect(await auditor.audit()).toMatchObject({
    clean: true,
    facts: before.facts + 3,
    notes: [expect.stringContaining('had not reached')],
  });
  await drain(deployment, AdjusterTask);
  expect(await auditor.audit()).toMatchObject({ clean: true, facts: before.facts + 4, notes: [] });
});
