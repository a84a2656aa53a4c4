import { RESULT_TOPICS } from '@exdate/book';
import { explain, listCheckpoints, preview, readSeals, viewAsOf } from '@exdate/history';
import { withoutCheckpoints } from '../harness/wrapped-log.ts';
import { Random } from '../random.ts';
import { canonical, differences } from './comparison.ts';

/** A checkpoint is only a cache: a reader that begins from one gives what the whole journal gives. */
export async function checkpoints({ seed, deployment, results, note }) {
  if ((await listCheckpoints(deployment, 0)).length === 0) return [];
  const random = new Random(seed, 'checkpoints');
  const onBoth = async (read) => [await read(withoutCheckpoints(deployment)), await read(deployment)];

  const { date } = random.pick(await readSeals(deployment, 0));
  const isPast = random.chance(0.7);
  note(isPast ? 'past view from a checkpoint' : 'preview from a checkpoint');
  const views = await onBoth(async (log) => rowsOf(await (isPast ? viewAsOf(log, date) : preview(log, []))));
  const problems = differences(isPast ? `the view of ${date}` : 'a preview', ...views);

  for (let count = 0; count < 3 && results.length > 0; count++) {
    const { id } = random.pick(results);
    const [whole, short] = await onBoth((log) => explain(log, id));
    if (short.after) note('explanation from a checkpoint');
    problems.push(
      ...differences(`the explanation of ${id}`, ...[whole, short].map((each) => essence(each, short.after))),
    );
  }
  return problems;
}

export const CHECKPOINT_READS = ['past view', 'preview', 'explanation'].map(
  (read) => `${read} from a checkpoint`,
);

async function rowsOf({ view }) {
  const rows = [];
  for (const topic of RESULT_TOPICS)
    for (const result of await view(topic))
      rows.push(canonical({ id: result.id, ...result.own, ...result.shared }));
  return rows;
}

/** All of it but the earlier statements and revisions of a position, and facts that were sent twice. */
function essence({ facts, revisions, after: _, ...rest }, { fact: start } = { fact: 0 }) {
  const isLeftOut = ({ index, type }) =>
    index <= start && ['position', 'handover', 'override', 'complete-file', 'day-close'].includes(type);
  return [
    canonical(rest),
    ...new Set(facts.filter((each) => !isLeftOut(each)).map(({ text }) => text)),
    ...revisions.filter(({ factIndex }) => rest.topic !== 'positions' || factIndex > start).map(canonical),
  ];
}
