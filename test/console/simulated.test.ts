import { join } from 'node:path';
import { RESULT_TOPICS } from '@exdate/book';
import { explain, readCash } from '@exdate/history';
import { flatten } from '@exdate/messages';
import { expect, it, onTestFinished } from 'vitest';
import { Follower } from '../../services/console/src/model/follower.ts';
import { Store } from '../../services/console/src/model/store.ts';
import { actionDetail, listActions } from '../../services/console/src/queries/actions.ts';
import { cashRowsIn } from '../../services/console/src/queries/cash.ts';
import { explanationIn } from '../../services/console/src/queries/explanation.ts';
import { allResults } from '../../services/console/src/queries/results.ts';
import { historyOf } from '../simulation/generator/history.ts';
import { MemoryLog } from '../simulation/harness/memory-log.ts';
import { run } from '../simulation/harness/run.ts';
import { scratch } from '../support/command.ts';
import { recordsOn } from '../support/site.ts';

const SEEDS = Array.from({ length: Number(process.env.CONSOLE_SEEDS ?? 10) }, (_, at) => at + 1);
const byId = (records) => new Map(records.map((record) => [record.id, record]));

it.each(SEEDS)("the read model agrees with the log on the simulation's seed %i", async (seed) => {
  const { deployment } = await run(seed, historyOf(seed), new MemoryLog());
  const store = new Store(join(scratch(), 'model'), 'write');
  onTestFinished(() => store.close());
  const follower = new Follower(deployment, store, false);
  for (const range of await follower.ranges())
    for await (const offsets of follower.read(range, new AbortController().signal))
      if (offsets % 2 === 0) follower.commit();
  follower.commit();

  for (const topic of RESULT_TOPICS) {
    const latest = [...byId(await recordsOn(deployment, topic)).values()];
    expect(byId(allResults(store, topic, {}).map(flatten))).toEqual(
      byId(latest.filter(({ entry }) => entry === 'booking')),
    );
    for (const { id } of latest.filter((_, at) => at % 3 === 0))
      expect(explanationIn(store, deployment.layout, id)).toEqual(
        await explain(deployment, id, { wholeHistory: true }),
      );
  }
  for (const { venue, notice } of listActions(store, {}, { limit: 1_000 }).rows)
    expect(actionDetail(store, venue, notice)).toMatchObject({ totals_agree: true, terms: { id: notice } });
  for (const [date, { rows }] of (await readCash(deployment, () => true)).byDay)
    expect(cashRowsIn(store, deployment.layout, { date })).toEqual(rows);
});
