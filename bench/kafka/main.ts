// npm run bench -- [--runs 3] [--positions 1000000] [--adjusters 2]
import { deepStrictEqual } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openKafkaLog } from '@exdate/log';
import { setUp } from '@exdate/runtime';
import { startCluster } from '../../scripts/cluster/cluster.js';
import { measureAdjust } from '../adjust/measure-adjust.ts';
import { POSITIONS_IN_CONTRACT, seededBook } from './book.ts';
import { contentOf, PARTITIONS } from './feeding.ts';
import { measureHistory, measureOrdinaryDay } from './measure-days.ts';
import { measureExdate } from './measure-exdate.ts';
import { measureLimit, shapesOf } from './measure-limit.ts';
import { buildPeer, COMPARED, measurePeer } from './measure-peer.ts';
import { report } from './report.ts';

const HISTORY = { positions: 10_000, days: [25, 250] };

const option = (value) => ({ type: 'string', default: value });
const { values } = parseArgs({
  options: { runs: option('3'), positions: option('1000000'), adjusters: option('2') },
});
const [runs, size, adjusters] = [values.runs, values.positions, values.adjusters].map(Number);
if (!(
  runs >= 1 &&
  size >= 1_000_000 &&
  size % (10 * POSITIONS_IN_CONTRACT) === 0 &&
  PARTITIONS % adjusters === 0
)) {
  console.error(
    `Give --runs from 1, --positions from 1000000 as a multiple of ${10 * POSITIONS_IN_CONTRACT}, and --adjusters as a divisor of ${PARTITIONS}.`,
  );
  process.exit(2);
}

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
buildPeer();
const folder = mkdtempSync(join(tmpdir(), 'exdate-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
// The cleaner would compact one contestant's topics in the other's time.
const cluster = await startCluster({
  javaOptions: ['-Xmx1g', '-XX:+UseParallelGC'],
  properties: { 'log.cleaner.backoff.ms': 86_400_000 },
});
const setting = {
  env: { EXDATE_BROKERS: cluster.brokers.join(), EXDATE_REGISTRY: cluster.registry },
  folder,
  adjusters,
  brokerFolder: cluster.brokerFolder,
};
let deployments = 0;

async function onNewTopics(use) {
  const prefix = `bench-${++deployments}`;
  const log = await openKafkaLog({
    brokers: cluster.brokers,
    registry: cluster.registry,
    progressTopic: `${prefix}.progress`,
  });
  try {
    return await use(await setUp(log, prefix, { partitions: PARTITIONS }));
  } finally {
    await log.close();
  }
}

const contents = (deployment) => Promise.all(COMPARED.map((topic) => contentOf(deployment, topic)));

async function measureAll(book, isBrief) {
  const { content, shapes, ...figures } = await onNewTopics(async (deployment) => {
    const { afterwards, beforeClose, ...times } = await measureExdate(deployment, book, {
      ...setting,
      isBrief,
    });
    const published = isBrief
      ? {}
      : { content: await contents(deployment), shapes: await shapesOf(deployment, beforeClose) };
    return { ...times, ...published, ...(await afterwards()) };
  });
  const own = { ...figures, ...(await measureAdjust(book, folder)) };
  if (isBrief) return own;

  const limit = await onNewTopics((deployment) => measureLimit(deployment, shapes));
  const peer = await onNewTopics(async (deployment) => {
    const times = await measurePeer(deployment, book, setting);
    deepStrictEqual(
      await contents(deployment),
      content,
      'The peer and Exdate published different positions, adjustments or payments',
    );
    return times;
  });
  const ordinary = await onNewTopics((deployment) => measureOrdinaryDay(deployment, book, setting));
  const history = [];
  for (const days of HISTORY.days)
    history.push(
      await onNewTopics((deployment) =>
        measureHistory(deployment, seededBook(HISTORY.positions), days, setting),
      ),
    );
  return { large: own, limit, peer, ordinary, history };
}

const [small, large] = [seededBook(size / 10), seededBook(size)];
console.error('Warming the broker up');
await measureAll(small, true);
const results = [];
for (let run = 1; run <= runs; run++) {
  results.push({ small: await measureAll(small, true), ...(await measureAll(large, false)) });
  console.error(
    `Run ${run} of ${runs}: ${JSON.stringify(results.at(-1), (_, value) => (typeof value === 'number' ? Number(value.toFixed(3)) : value))}`,
  );
}
await cluster.stop();
console.log(
  `${size.toLocaleString('en')} positions, ${runs} runs, ${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}.`,
);
console.log('The peer and Exdate published the same positions, adjustments and payments.\n');
console.log(report(results));
