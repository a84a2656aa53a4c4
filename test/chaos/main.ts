import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { startCluster } from '../../scripts/cluster/cluster.js';
import { chaos } from './chaos.ts';
import { FAULTS } from './faults.ts';

const DEFAULTS = { seed: randomInt(1, 1_000_000), positions: 100_000, repeat: 3, minutes: 20 };

const { values } = parseArgs({
  options: Object.fromEntries(
    Object.entries(DEFAULTS).map(([name, value]) => [name, { type: 'string', default: String(value) }]),
  ),
});
const settings = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Number(value)]));
if (!Object.values(settings).every((value) => Number.isSafeInteger(value) && value > 0)) {
  console.error('Usage: npm run chaos -- [--seed S] [--positions N] [--repeat TIMES] [--minutes LIMIT]');
  process.exit(2);
}

// An exit ends the brokers and the services, and a signal alone would not.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));

const { seed, positions, repeat, minutes } = settings;
const say = (line: string) => console.error(`${String(Math.round(process.uptime())).padStart(4)} s  ${line}`);
say(`Seed ${seed}: starting three brokers for ${positions} positions`);
const cluster = await startCluster({ brokers: 3 });
try {
  const faults = Object.keys(FAULTS).flatMap((fault) => Array(repeat).fill(fault));
  const { problems, payments, records, reversals } = await chaos(cluster, {
    seed,
    prefix: 'exdate',
    positions,
    faults,
    minutes,
    say,
  });
  if (problems.length > 0) throw new Error(problems.slice(0, 20).join('\n'));
  say('Done');
  console.log(
    `After ${faults.length} faults the audit is clean, and all ${payments} payments equal the model's.`,
  );
  console.log(`They came in ${records} records, ${reversals} of them reversals, each once.`);
} catch (error) {
  console.error(error);
  console.error(
    `To run it again: npm run chaos -- --seed ${seed} --positions ${positions} --repeat ${repeat}`,
  );
  process.exitCode = 1;
} finally {
  await cluster.stop();
}
