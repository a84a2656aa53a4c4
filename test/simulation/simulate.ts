import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openEmbeddedLog, type Log } from '@exdate/log';
import { checkpoints } from './checks/checkpoints.ts';
import { conservation } from './checks/conservation.ts';
import { exactlyOnce } from './checks/exactly-once.ts';
import { nothingDropped } from './checks/nothing-dropped.ts';
import { orderIndependence } from './checks/order-independence.ts';
import { replay } from './checks/replay.ts';
import { openStops } from './checks/stops.ts';
import { quietUpgrade } from './checks/upgrade.ts';
import { eventsOf } from './coverage.ts';
import { historyOf } from './generator/history.ts';
import { MemoryLog } from './harness/memory-log.ts';
import { run } from './harness/run.ts';

const CHECKS = [
  exactlyOnce,
  openStops,
  quietUpgrade,
  orderIndependence,
  conservation,
  replay,
  checkpoints,
  nothingDropped,
];

/** The embedded log syncs each commit to disk, so only a few seeds can afford it. */
const EMBEDDED_EVERY = 100;

/** Runs one seed's history, and gives the guarantees that it broke and, when asked, the events that it covered. */
export async function simulate(seed: number, inputs = historyOf(seed)) {
  try {
    return await withLog(seed, async (log) => {
      const outcome = await run(seed, inputs, log);
      const problems: string[] = [];
      for (const check of CHECKS) problems.push(...(await check(outcome)));
      return { problems, eventsBesides: (covered: Set<string>) => [...eventsOf(outcome, covered)] };
    });
  } catch (error) {
    return { problems: [error.stack], eventsBesides: () => [] };
  }
}

export function describeFailure(seed: number, problems: string[]) {
  const rerun = `npm run simulate -- --seeds 1 --from ${seed} --show`;
  return [`Seed ${seed} failed. To see its history: ${rerun}`, ...problems.slice(0, 12)].join('\n  ');
}

async function withLog<T>(seed: number, use: (log: Log) => Promise<T>) {
  if (seed % EMBEDDED_EVERY !== 0) return use(new MemoryLog());
  const directory = mkdtempSync(join(tmpdir(), 'exdate-simulation-'));
  const log = openEmbeddedLog(directory, { create: true });
  try {
    return await use(log);
  } finally {
    await log.close();
    rmSync(directory, { recursive: true });
  }
}
