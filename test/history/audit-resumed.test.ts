import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Auditor, auditOnce, withdrawMarks } from '@exdate/auditor';
import { decodeFact } from '@exdate/messages';
import { Deployment, setUp } from '@exdate/runtime';
import { describe, expect, it } from 'vitest';
import { DAYS } from '../recorded/every-action.ts';
import { recordedLog } from '../recorded/recorded-log.ts';
import { onChangedLog } from '../simulation/harness/wrapped-log.ts';
import { counting } from '../support/checkpoints.ts';
import { scratch, written } from '../support/command.ts';
import { dayClose, position, settings } from '../support/facts.ts';
import { embeddedDeployment, embeddedLog, settle } from '../support/site.ts';
import { EVERY_PAYMENT } from './every-payment.ts';
import { C59, tell } from './story.ts';
import { append, compacted, edited, HOME, recordsIn, verdictOf, withChanged } from './tampering.ts';

const whole = (deployment) => auditOnce(deployment, { settleMs: 0 });
const resume = (deployment, marks) => auditOnce(deployment, { settleMs: 0, marks });
const markIn = (marks) => join(marks, `${HOME}.mark`);
const PAYMENTS = 'equalisation-payments';

/** The story, with a mark at its third seal. */
async function marked(folder) {
  const [deployment, marks] = [await tell(await embeddedDeployment(2, folder)), scratch()];
  expect(await resume(deployment, marks)).toMatchObject({ clean: true, notes: [], resumed: [] });
  return { deployment, marks };
}

const nextDay = (deployment, lots = 7) =>
  settle(deployment, position('B', C59, -lots, { sequence: 2 }), dayClose('2022-12-08'));

const aCentOff = (deployment, { offset }) =>
  withChanged(deployment, PAYMENTS, (record, partition) =>
    partition === HOME && record.offset === offset
      ? edited(deployment, PAYMENTS, record, { amount: 1n })
      : record,
  );

describe('an audit that goes on from its marks', () => {
  const everyAction = DAYS.map((facts) => facts.filter(({ volatility }) => !volatility));
  const [first, ...later] = EVERY_PAYMENT;

  it.each([
    ['every payment', EVERY_PAYMENT, 2],
    ['every action', everyAction, 2],
    ['an upgraded log', [first, [settings({ edition: 2 })], ...later], 1],
  ])('says each evening what a whole one says, of %s', async (_, days, firstEdition) => {
    const deployment = await setUp(embeddedLog(), 'exdate', { partitions: 2, firstEdition });
    const marks = scratch();
    let seals = [];
    for (const facts of days) {
      await settle(deployment, facts);
      const report = await resume(await compacted(deployment), marks);
      expect(verdictOf(report)).toEqual({ ...verdictOf(await whole(deployment)), clean: true, notes: [] });
      expect(report.resumed.map(({ seal }) => seal)).toEqual(seals);
      seals = report.partitions.map((partition) => partition.seals).filter(Boolean);
    }
  });

  it('reads only what came after them, and the seal that each names', async () => {
    const { deployment, marks } = await marked();
    const before = await whole(deployment);
    await nextDay(deployment);
    const { counted, read } = counting(deployment);
    const report = await resume(counted, marks);
    expect(report).toMatchObject({ clean: true, notes: [], resumed: [{ seal: 3 }, { seal: 3 }] });
    expect(read[PAYMENTS]).toBe(2);
    const verified = report.resumed.reduce((sum, { facts }) => sum + facts, 0);
    expect([read.journal, report.facts - before.facts]).toEqual([report.facts - verified, 3]);
  });

  it('finds a payment after them that is wrong, each time, and keeps its mark where it was', async () => {
    const { deployment, marks } = await marked();
    const mark = readFileSync(markIn(marks));
    await nextDay(deployment);
    const tampered = aCentOff(deployment, (await recordsIn(deployment, PAYMENTS)).at(-1));
    const { findings } = await whole(tampered);
    expect(findings).toMatchObject([{ kind: 'altered', topic: PAYMENTS }]);
    for (let time = 1; time <= 2; time++) expect((await resume(tampered, marks)).findings).toEqual(findings);
    expect(readFileSync(markIn(marks))).toEqual(mark);
  });

  it('keeps no mark where only the live book is wrong, which shows after the last seal', async () => {
    const [deployment, marks] = [await tell(await embeddedDeployment()), scratch()];
    const { key } = (await recordsIn(deployment, 'positions')).findLast(({ value }) => value);
    const without = withChanged(deployment, 'positions', (record) => (record.key.equals(key) ? [] : record));
    expect((await resume(without, marks)).findings).toMatchObject([{ kind: 'missing', id: String(key) }]);
    expect(existsSync(markIn(marks))).toBe(false);
  });

  it.each([
    ['altered', (deployment, record) => edited(deployment, 'positions', record, { long: 99 }), false],
    ['missing', (_, { key }) => ({ key, value: null }), false],
    ['added', (_, { key }) => ({ key, value: null }), true],
  ])(
    'finds a record that is appended for a position of before them: %s',
    async (kind, forge, isCompacted) => {
      const { deployment, marks } = await marked();
      const standing = (await recordsIn(await compacted(deployment), 'positions'))[0];
      await append(deployment, 'positions', forge(deployment, standing));
      const cleaned = withChanged(deployment, 'positions', (record) =>
        record.key.equals(standing.key) && record.value ? [] : record,
      );
      const { findings } = await resume(isCompacted ? cleaned : deployment, marks);
      expect(findings).toMatchObject([{ kind, id: String(standing.key) }]);
    },
  );

  it('goes on past a record that was out of place, and changed no position', async () => {
    const { deployment, marks } = await marked();
    await append(deployment, 'positions', (await recordsIn(await compacted(deployment), 'positions'))[0]);
    await nextDay(deployment);
    expect(await resume(deployment, marks)).toMatchObject({ clean: true });
    await settle(deployment, position('C', C59, -5, { sequence: 2 }), dayClose('2022-12-09'));
    expect(await resume(deployment, marks)).toMatchObject({
      clean: true,
      resumed: [{ seal: 4 }, { seal: 4 }],
    });
  });

  it('finds a handover of before them that is journalled again', async () => {
    const { deployment, marks } = await marked();
    for (const partition of deployment.partitions) {
      const handover = (await recordsIn(deployment, 'journal', partition)).findLast(
        ({ value }) => decodeFact(deployment.schemas, value).type === 'handover',
      );
      if (handover) await append(deployment, 'journal', handover, partition);
    }
    await nextDay(deployment);
    for (let time = 1; time <= 2; time++) {
      expect((await resume(deployment, marks)).findings).toMatchObject([
        { kind: 'added', topic: 'journal', id: expect.stringContaining('Handover of A') },
      ]);
    }
  });
});

it('leaves a wrong payment before the marks to a whole audit, after which no auditor goes on past it', async () => {
  const { deployment, marks } = await marked();
  const tampered = aCentOff(deployment, { offset: 0 });
  const running = new Auditor(tampered, { settleMs: 0, marks });
  expect((await running.audit()).clean).toBe(true);

  const report = await whole(tampered);
  expect(report.findings).toMatchObject([{ kind: 'altered', topic: PAYMENTS, partition: HOME }]);
  await withdrawMarks(tampered, marks, report);
  expect((await running.audit()).findings).toEqual(report.findings);
  expect(await resume(tampered, marks)).toMatchObject({
    findings: report.findings,
    resumed: [{ partition: 1 - HOME }],
  });
});

it('begins again if a whole audit finds a difference while it is under way', async () => {
  const { deployment, marks } = await marked();
  await nextDay(deployment);
  const tampered = aCentOff(deployment, { offset: 0 });
  const report = await whole(tampered);
  let withdrawn;
  const overtaken = onChangedLog(tampered, {
    async read(cursors, waitMs) {
      const [{ topic, partition }] = cursors;
      if (topic.endsWith('.journal') && partition === HOME)
        await (withdrawn ??= withdrawMarks(tampered, marks, report));
      return tampered.log.read(cursors, waitMs);
    },
  });
  expect((await resume(overtaken, marks)).findings).toEqual(report.findings);
  expect((await resume(tampered, marks)).findings).toEqual(report.findings);
});

describe('a mark is passed over, with a note, and replaced', () => {
  async function expectPassedOver(deployment, marks, reason) {
    const report = await resume(deployment, marks);
    expect({ ...verdictOf(report), notes: [] }).toEqual(verdictOf(await whole(deployment)));
    expect(report.notes).toContainEqual(
      expect.stringMatching(`^Partition ${HOME} was checked from.*${reason}`),
    );
    expect(report.resumed.map(({ partition }) => partition)).not.toContain(HOME);
    expect(await resume(deployment, marks)).toMatchObject({ notes: [], resumed: [{}, {}] });
  }

  const replacing = (from, to) => (bytes) =>
    Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');

  it.each([
    ['is empty', () => '', 'format'],
    ['is of another format', replacing('mark-1', 'mark-9'), 'format'],
    ['has another total', replacing('"paid":"1.00"', '"paid":"1.01"'), 'checksum'],
    [
      'has a flipped bit in its book',
      (bytes) => bytes.fill(bytes.at(-9) ^ 1, bytes.length - 9, bytes.length - 8),
      'checksum',
    ],
    ['is cut short', (bytes) => bytes.subarray(0, -20), 'checksum'],
    [
      'has lost its book',
      (bytes) => bytes.subarray(0, bytes.indexOf('\n', bytes.indexOf('\n') + 1) + 1),
      'missing',
    ],
    [
      "is another partition's",
      (_, marks) => readFileSync(join(marks, `${1 - HOME}.mark`)),
      'another deployment or partition',
    ],
  ])('if it %s', async (_, damage, reason) => {
    const { deployment, marks } = await marked();
    writeFileSync(markIn(marks), damage(readFileSync(markIn(marks)), marks));
    await expectPassedOver(deployment, marks, reason);
  });

  it('if it is of another deployment, though that has the same seals', async () => {
    const { marks } = await marked();
    await expectPassedOver(await tell(await embeddedDeployment()), marks, 'another deployment');
  });

  it.each([
    ['has not got as far', () => undefined, 'ahead of the log'],
    ['has gone another way', (backup) => nextDay(backup, 8), 'seal 4 is not published as it was verified'],
  ])('if the log was put back from a copy, and %s', async (_, goOn, reason) => {
    const [folder, copy] = [scratch(), scratch()];
    const { deployment: first, marks } = await marked(folder);
    await first.log.close();
    cpSync(folder, copy, { recursive: true });
    const [deployment, backup] = [await embeddedDeployment(2, folder), await embeddedDeployment(2, copy)];
    await nextDay(deployment);
    await resume(deployment, marks);
    await goOn(backup);
    await expectPassedOver(backup, marks, reason);
  });
});

it('audits all the same where no mark can be kept, and says so', async () => {
  const report = await resume(await tell(await embeddedDeployment()), written(scratch(), 'a file', ''));
  const note = expect.stringContaining('No mark could be kept');
  expect(report).toMatchObject({ clean: true, notes: [note, note] });
});

it('goes on from the marks that an earlier release kept', async () => {
  const [log, marks] = [embeddedLog(recordedLog('edition-1-before-upgrade')), scratch()];
  cpSync(join(import.meta.dirname, '../pinned/marks-1.1'), marks, { recursive: true });
  const deployment = await Deployment.open(log, 'exdate', 'read');
  const { results, totals } = await whole(deployment);
  const resumed = [{ seal: 10 }, { seal: 10 }];
  expect(await resume(deployment, marks)).toMatchObject({ clean: true, notes: [], resumed, results, totals });
});
