import { setImmediate } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { EVENTS } from './coverage.ts';
import { historyOf } from './generator/history.ts';
import { overseasVenueOf, ROUND_OF_SEEDS } from './generator/overseas.ts';
import { MemoryLog } from './harness/memory-log.ts';
import { run } from './harness/run.ts';
import { describeFailure, simulate } from './simulate.ts';

/** NSE has few of a round's seeds, and its rarer cases depend on the services' luck, so it gets two rounds. */
const SEEDS = Array.from({ length: 2 * ROUND_OF_SEEDS }, (_, at) => at + 1).filter(
  (seed) => seed <= ROUND_OF_SEEDS || overseasVenueOf(seed) === 'nse',
);

describe('the simulator', () => {
  it(`keeps the five guarantees through ${SEEDS.length} histories, which between them cover every case`, async () => {
    const covered = new Set<string>();
    for (const seed of SEEDS) {
      const { problems, eventsBesides } = await simulate(seed);
      if (problems.length > 0) expect.fail(describeFailure(seed, problems));
      for (const event of eventsBesides(covered)) covered.add(event);
      // A history in memory never waits, and the test runner must be heard from.
      await setImmediate();
    }
    expect(EVENTS.filter((event) => !covered.has(event))).toEqual([]);
  }, 3_600_000);

  it('does the same again for the same seed, down to the offsets', async () => {
    const recordsOf = async (seed: number) => (await run(seed, historyOf(seed), new MemoryLog())).records;
    for (const seed of [1, 2, 3]) expect(await recordsOf(seed)).toEqual(await recordsOf(seed));
    expect(await recordsOf(1)).not.toEqual(await recordsOf(2));
  });
});
