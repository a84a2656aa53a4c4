import { RESULT_TOPICS } from '@exdate/book';
import { explain, listCheckpoints, preview, readSeals, viewAsOf } from '@exdate/history';
import { withoutCheckpoints } from '../harness/wrapped-log.ts';
import { Random } from '../random.ts';
import { canonical, differences } from './comparison.ts';

export const CHECKPOINT_READS = ['past view', 'preview', 'explanation'].map(
  (read) => `${read} from a checkpoint`,
);

/** A checkpoint is only a cache: a reader that begins from one gives what the whole journal gives. */
export async function checkpoints({ seed, deployment, results, note }) {
  if ((await listCheckpoints(deployment, 0)).length === 0) return [];
  const random = new Random(seed, 'checkpoints');
  const onBoth = async (read) => [await read(withoutCheckpoints(deployment)), await read(deployment)];

  const { date } = random.pick(await readSeals(deployment, 0));
  const isPast = random.chance(0.7);
  note(isPast ? 'past view from a checkpoint' : 'preview from a checkpoint');
  const views = await onBoth(async (log) => rowsOf(await (isPast ? viewAsOf(log, date) : preview(log, []))));
  const name = isPast ? `the view of ${date}` : 'a preview';
  const problems = hasStopAfterRename(results) ? [] : differences(name, ...views);

  for (let count = 0; count < 2 && results.length > 0; count++) {
    const { id } = random.pick(results);
    const short = await explain(deployment, id);
    if (!short.after) continue;
    note('explanation from a checkpoint');
    const both = [await explain(deployment, id, { wholeHistory: true }), short];
    const leftOut = leftOutOf(both[0], short.after.fact);
    const gone = new Set(both[0].facts.filter(({ index }) => leftOut.has(index)).map(({ text }) => text));
    problems.push(
      ...differences(`the explanation of ${id}`, ...both.map((each) => essence(each, leftOut, gone))),
    );
  }
  return problems;
}

/** A reader delivers its handovers last, so it may not keep history open for a stop about them, as the adjuster did. */
function hasStopAfterRename(results) {
  const renamed = results.filter(
    (each) => each.adjusted_contract && each.adjusted_contract !== each.contract,
  );
  return results.some(
    ({ severity, contract }) =>
      severity === 'stop' && renamed.some(({ adjusted_contract }) => adjusted_contract === contract),
  );
}

/** A past view replays each venue alone, so it may list a break about a share's fact under any of them. */
const ABOUT_A_SHARE = /^brk:[^:]*::[^:]*:(close|dividend):/;

async function rowsOf({ view }) {
  const rows = [];
  for (const topic of RESULT_TOPICS)
    for (const { id, own, shared } of await view(topic))
      if (!ABOUT_A_SHARE.test(id)) rows.push(canonical({ id, ...own, ...shared }));
  return rows;
}

/** The indexes of the earlier statements, and of the facts that caused a position's earlier revisions. */
function leftOutOf({ topic, facts, revisions }, start: number) {
  const statements = facts.filter(({ type }) => type === 'position' || type === 'handover');
  const causes = topic === 'positions' ? revisions.map(({ factIndex }) => factIndex) : [];
  return new Set([...statements.map(({ index }) => index), ...causes].filter((index) => index <= start));
}

/** A checkpoint keeps only the first of a fact that was sent twice. */
function essence({ facts, revisions, after: _, ...rest }, leftOut: Set<number>, gone: Set<string>) {
  return [
    canonical(rest),
    ...new Set(facts.map(({ text }) => text).filter((text) => !gone.has(text))),
    ...revisions.filter(({ factIndex }) => !leftOut.has(factIndex)).map(canonical),
  ];
}
