import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { partitionOf } from '@exdate/book';
import { backlog, journalBacklog, markInputs } from '@exdate/runtime';
import { CUM_DAY, VENUE } from './book.ts';
import { PARTITIONS, sent, staged } from './feeding.ts';
import { exdate, seconds, until } from './processes.ts';

const CORRECTIONS = 41;

/** One intake and some adjusters, as `exdate run` starts them, through a day's work. */
export async function measureExdate(deployment, book, { env, folder, adjusters: count, isBrief }) {
  const stateDir = mkdtempSync(join(folder, 'state-'));
  const settings = { ...env, EXDATE_PREFIX: deployment.prefix, EXDATE_STATE_DIR: stateDir };
  const owned = ({ log }) => log.split('Partition ready').length - log.split('Partition released').length;
  const start = async (service, processes) => {
    const started = Array.from({ length: processes }, () => exdate(['run', service], settings));
    await until(() => started.every((each) => owned(each) === PARTITIONS / processes), 20);
    return started;
  };
  const caughtUp = async () => {
    const marks = await markInputs(deployment, 'written');
    await until(async () => (await backlog(deployment, 'intake', marks)).size === 0, 100);
    await until(async () => (await journalBacklog(deployment)) === 0);
  };

  const [[intake], adjusters] = await Promise.all([start('intake', 1), start('adjuster', count)]);
  await sent(deployment, [book.notices.map((notice) => ({ type: 'notice', notice })), book.prices]);
  await caughtUp();

  const writer = await staged(deployment, book.positions());
  await writer.commit();
  const load = await seconds(caughtUp);

  const beforeClose = new Map();
  for (const topic of CLOSE_TOPICS) beforeClose.set(topic, await deployment.ends(topic));
  await staged(deployment, [[{ type: 'day-close', venue: VENUE, date: CUM_DAY }]], writer);
  await writer.commit();
  const close = await seconds(() =>
    until(async () => (await deployment.ends('seals')).every((end) => end > 0)),
  );
  await until(() => readdirSync(stateDir).filter((name) => name.endsWith('.snapshot')).length === PARTITIONS);

  return {
    load,
    close,
    beforeClose,
    /** Apart, so that the limit and the comparison with the peer see the topics as the close left them. */
    async afterwards() {
      const correction = await correctionDelay(deployment, book, writer);
      await writer.close();
      await Promise.all([intake, ...adjusters].map((each) => each.stop()));
      const figures = {
        correction,
        intakeMemory: intake.peak,
        adjusterMemory: Math.max(...adjusters.map(({ peak }) => peak)),
      };
      if (isBrief) return figures;

      const restart = async () => {
        let restarted;
        const time = await seconds(async () => ([restarted] = await start('adjuster', 1)));
        await restarted.stop();
        return [time, restarted.peak];
      };
      const [restartWithSnapshot, withMemory] = await restart();
      rmSync(stateDir, { recursive: true });
      const [restartByReplay, withoutMemory] = await restart();
      const auditor = exdate(['audit'], settings);
      const audit = await seconds(() => auditor.ended);
      return {
        ...figures,
        restartWithSnapshot,
        restartByReplay,
        restartMemory: Math.max(withMemory, withoutMemory),
        audit,
        auditMemory: auditor.peak,
      };
    },
  };
}

const CLOSE_TOPICS = [
  'positions',
  'position-adjustments',
  'series-adjustments',
  'equalisation-payments',
  'notice-status',
];

/** The median time from a restated position's commit to its reversal and new booking, in the largest account. */
async function correctionDelay(deployment, book, writer) {
  const delays = [];
  for (let number = 0; number < CORRECTIONS; number++) {
    const { series } = book.prices[Math.floor((book.prices.length * number) / CORRECTIONS)];
    const partition = partitionOf(series.venue, series.contract, PARTITIONS);
    const cursor = deployment.cursor(
      'equalisation-payments',
      partition,
      (await deployment.ends('equalisation-payments', 'written'))[partition],
    );
    await staged(
      deployment,
      [[{ type: 'position', account: 'HOUSE', long: 5_000, short: 0, asOf: CUM_DAY, sequence: 2, series }]],
      writer,
    );
    const booked = until(async () => (await deployment.log.read([cursor], 1_000))[0].records.length === 2, 0);
    delays.push(await seconds(() => Promise.all([writer.commit(), booked])));
  }
  return delays.sort((a, b) => a - b)[CORRECTIONS >> 1];
}
