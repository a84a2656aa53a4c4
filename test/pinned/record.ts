// npx tsx test/pinned/record.ts FILE [COUNT] pins simulated histories with the code that is checked out.
import { decodeRecord, schemaIdOf } from '@exdate/messages';
import { addBusinessDays } from '../model/calendar.ts';
import { EVENTS, eventsOf } from '../simulation/coverage.ts';
import { checkpoints } from '../simulation/checks/checkpoints.ts';
import { conservation } from '../simulation/checks/conservation.ts';
import { replay } from '../simulation/checks/replay.ts';
import { historyOf } from '../simulation/generator/history.ts';
import { MemoryLog } from '../simulation/harness/memory-log.ts';
import { run } from '../simulation/harness/run.ts';
import { writePinned } from './pinned-histories.ts';

const [file, count = '250'] = process.argv.slice(2);
const [histories, schemas, covered] = [[], {}, new Set()];

// After the first COUNT seeds, only those that bring a case which is still missing.
for (let seed = 1; seed <= Number(count) || EVENTS.some((event) => !covered.has(event)); seed++) {
  const outcome = await run(seed, withLastClose(historyOf(seed)), new MemoryLog());
  const problems = [...conservation(outcome), ...(await replay(outcome)), ...(await checkpoints(outcome))];
  if (problems.length > 0) throw new Error(`Seed ${seed}: ${problems[0]}`);
  const events = [...eventsOf(outcome)].filter((event) => EVENTS.includes(event) && !covered.has(event));
  if (seed > Number(count) && events.length === 0) continue;
  for (const event of events) covered.add(event);

  const { deployment, records } = outcome;
  for (const id of new Set(records.journal.flat().map(({ value }) => schemaIdOf(value))))
    schemas[id] = await deployment.log.schemas.schemaOf(id);
  const { id, ...layout } = deployment.layout;
  const partitions = records.journal.map((facts, partition) => ({
    facts: facts.map(({ value }) => value.toString('hex')),
    seals: records.seals[partition].map(
      ({ value }) => decodeRecord(deployment.schemas, 'seals', value).digest,
    ),
  }));
  histories.push({ seed, layout, partitions });
}

writePinned(file, { schemas, covers: [...covered].sort(), histories });
console.log(`Pinned ${histories.length} histories, which cover ${covered.size} cases.`);

/** Only a day-close brings a seal, so without one more the last facts would be pinned by nothing. */
function withLastClose(inputs) {
  const closes = inputs.flatMap(({ fact }) => (fact?.type === 'day-close' ? fact : []));
  const { venue } = closes.at(-1) ?? inputs.find(({ fact }) => fact?.notice).fact.notice;
  const days = inputs.flatMap(({ fact }) => fact?.asOf ?? fact?.date ?? []);
  const date = addBusinessDays(venue, days.sort().at(-1), 1);
  return [...inputs, { fact: { type: 'day-close', venue, date } }];
}
