import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { listCheckpoints, readCheckpoint, readResults, readSeals } from '@exdate/history';
import { CUM_DAY, dayBefore } from './book.ts';
import { sent, staged } from './feeding.ts';
import { seconds } from './processes.ts';
import { caughtUp, commandsOn } from './services.ts';

/** The first loads the book, and the last is measured. */
const ORDINARY_DAYS = 3;

/** An evening with no action, on which the whole book is stated again and little of it has changed. */
export async function measureOrdinaryDay(deployment, book, setting) {
  const { start } = commandsOn(deployment, setting);
  const [[intake], adjusters] = await Promise.all([start('intake', 1), start('adjuster', setting.adjusters)]);
  const days = [];
  for (let day = ORDINARY_DAYS; day > 0; day--) {
    const before = bytesOn(`${deployment.prefix}.journal`, setting);
    const writer = await staged(deployment, dayBefore(book, day));
    await writer.commit();
    const time = await seconds(() => caughtUp(deployment));
    await writer.close();
    days.push({
      time,
      journalBytes: (bytesOn(`${deployment.prefix}.journal`, setting) - before) / book.size,
    });
  }
  await Promise.all([intake, ...adjusters].map((each) => each.stop()));
  const checkpointBytes = await lastCheckpointBytes(deployment);
  return {
    ...days.at(-1),
    firstTime: days[0].time,
    memory: Math.max(...adjusters.map(({ peak }) => peak)),
    checkpointBytes: checkpointBytes / book.size,
  };
}

/** What the evening's work costs after so many days, the last of which has the book's actions. */
export async function measureHistory(deployment, book, days, setting) {
  const { start, timed } = commandsOn(deployment, setting);
  const services = (await Promise.all([start('intake', 1), start('adjuster', 1)])).flat();
  for (let day = days - 1; day > 0; day--) {
    await sent(deployment, dayBefore(book, day));
    await caughtUp(deployment, 20);
  }
  await timed('audit', '--resume');
  await sent(deployment, [book.notices.map((notice) => ({ type: 'notice', notice })), ...dayBefore(book, 0)]);
  await caughtUp(deployment);
  await Promise.all(services.map((each) => each.stop()));

  const [yesterday, today] = (await readSeals(deployment, 0)).slice(-2).map(({ date }) => date);
  if (today !== CUM_DAY) throw new Error(`The last close is of ${today}`);
  const [payment, position] = await Promise.all(
    ['equalisation-payments', 'positions'].map((topic) => lastIdOn(deployment, topic)),
  );
  return {
    start: (await commandsOn(deployment, setting).restart()).time,
    audit: (await timed('audit', '--resume')).time,
    explain: (await timed('explain', payment)).time + (await timed('explain', position)).time,
    view: (await timed('export', '--as-of', yesterday, '--out', join(setting.folder, deployment.prefix)))
      .time,
  };
}

async function lastIdOn(deployment, topic) {
  const ends = await deployment.ends(topic);
  const partition = ends.findIndex((end) => end > 0);
  let id;
  for await (const results of readResults(deployment, topic, partition, { from: ends[partition] - 100 }))
    id = results.findLast(({ entry }) => entry === 'booking')?.id ?? id;
  return id;
}

/** As the broker stores them. */
function bytesOn(topic, { brokerFolder }) {
  return readdirSync(brokerFolder, { recursive: true })
    .filter((name) => name.startsWith(`${topic}-`) && name.endsWith('.log'))
    .reduce((sum, name) => sum + statSync(join(brokerFolder, name)).size, 0);
}

async function lastCheckpointBytes(deployment) {
  let bytes = 0;
  for (const partition of deployment.partitions) {
    const [last] = await listCheckpoints(deployment, partition);
    await readCheckpoint(deployment, last, async (parts) => {
      for await (const part of parts) bytes += part.length;
    });
  }
  return bytes;
}
