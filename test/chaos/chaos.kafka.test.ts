import { expect, it, onTestFinished } from 'vitest';
import { describeOnKafka, describeWithJava, startCluster, uniquePrefix } from '../support/cluster.ts';
import { chaos, type Plan } from './chaos.ts';

/** Only to end a hang. The run gives up first, so that it can say why and clean up. */
const MINUTES = 12;
const TIMEOUT_MS = (MINUTES + 3) * 60_000;

async function survives(cluster, positions: number, faults: Plan['faults']) {
  const outcome = await chaos(cluster, {
    seed: 1,
    prefix: uniquePrefix(),
    positions,
    faults,
    minutes: MINUTES,
  });
  expect(outcome.problems).toEqual([]);
  expect(outcome.payments).toBeGreaterThan(positions / 2);
  expect(outcome.reversals).toBeGreaterThan(positions / 2);
}

describeOnKafka('two intakes and two adjusters on one broker', (cluster) => {
  it(
    'pay 100,000 positions exactly once, when they are killed, one is frozen until it is replaced, and checkpoints are spoiled',
    async () => {
      await survives(cluster, 100_000, [
        'kill an intake',
        'kill an adjuster',
        'freeze an adjuster',
        'spoil the checkpoints',
      ]);
    },
    TIMEOUT_MS,
  );
});

describeWithJava('two intakes and two adjusters on three brokers', () => {
  it(
    'pay exactly once, when a broker and an adjuster are killed, offsets are reset and the registry is lost',
    async () => {
      const cluster = await startCluster({ brokers: 3 });
      onTestFinished(() => cluster.stop());
      await survives(cluster, 20_000, [
        'kill a broker',
        'kill an adjuster',
        "reset a group's offsets",
        'lose the registry',
      ]);
    },
    TIMEOUT_MS,
  );
});
