import { partitionOf } from '@exdate/book';
import { CUM_DAY, VENUE } from './book.ts';
import { PARTITIONS, sent, staged } from './feeding.ts';
import { seconds, until } from './processes.ts';
import { caughtUp, commandsOn } from './services.ts';

const CORRECTIONS = 41;

/** One intake and some adjusters, as `exdate run` starts them, through a day's work. */
export async function measureExdate(deployment, book, setting) {
  const { start } = commandsOn(deployment, setting);
  const [[intake], adjusters] = await Promise.all([start('intake', 1), start('adjuster', setting.adjusters)]);
  await sent(deployment, [book.notices.map((notice) => ({ type: 'notice', notice })), book.prices]);
  await caughtUp(deployment);

  const writer = await staged(deployment, book.positions());
  await writer.commit();
  const load = await seconds(() => caughtUp(deployment));

  const beforeClose = new Map();
  for (const topic of CLOSE_TOPICS) beforeClose.set(topic, await deployment.ends(topic));
  await staged(deployment, [[{ type: 'day-close', venue: VENUE, date: CUM_DAY }]], writer);
  await writer.commit();
  const close = await seconds(() =>
    until(async () => (await deployment.ends('seals')).every((end) => end > 0)),
  );
  const checkpoints = ({ log }) => log.split('Checkpoint written').length - 1;
  await until(() => adjusters.reduce((sum, each) => sum + checkpoints(each), 0) === PARTITIONS);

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
      if (setting.isBrief) return figures;
      const onNewHost = commandsOn(deployment, setting);
      return { ...figures, restart: await onNewHost.restart(), audit: await onNewHost.timed('audit') };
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
