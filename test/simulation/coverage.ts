import { PAYMENT_TOPICS, RESULT_TOPICS } from '@exdate/book';
import { canonical, standingResults } from './checks/comparison.ts';
import { causedBy } from './checks/upgrade.ts';
import { EDITION_EVENTS, editionEventsOf } from './edition-coverage.ts';
import { FEED_EVENTS, feedEventsOf } from './feed-coverage.ts';
import { ACTION_KINDS } from './generator/actions.ts';
import { VENUES } from './generator/market.ts';
import { RESTATABLE } from './generator/mishaps.ts';
import { NOTICE_CORRECTIONS } from './generator/notice-corrections.ts';
import { LOG_FAULTS } from './harness/faults.ts';
import type { Run } from './harness/run.ts';
import { CHECKPOINT_READS } from './checks/checkpoints.ts';
import { CHECKPOINT_FAULTS } from './harness/checkpoints.ts';
import { OVERSEAS_EVENTS, overseasEventsOf } from './overseas-coverage.ts';

const renamesOf = ({ contracts }) => contracts.filter(({ becomes }) => becomes);

/** What a notice may be or meet. Each counts only where the notice has adjusted a position. */
const CASES = {
  'terms in another currency': ({ notice }) => notice.action.rate && !notice.ratio,
  'a published ratio': ({ notice }) => notice.ratio,
  'multiplied lots': ({ row }) => row.adjusted_long > row.long,
  'a new code': ({ row }) => row.adjusted_contract !== row.contract,
  'A to B and B to C on one day': ({ row, known }) =>
    row.adjusted_contract !== row.contract &&
    known.notices.some(
      (other) =>
        other.effective === row.effective &&
        renamesOf(other).some(({ code }) => code === row.adjusted_contract),
    ),
  'a new underlying': ({ notice }) => notice.newUnderlying,
  'a share known from an earlier notice': ({ notice }) => !notice.underlying.isin,
  "a package's component": ({ row }) => row.method === 'component',
  'a second approver': ({ notice, run }) =>
    run.journal.some(({ fact }) => fact.type === 'approval' && fact.notice === notice.id),
  'an adjustment that leaves the window': ({ row, known }) => known.hasLeftWindow(row.venue, row.effective),
};

const OUTCOMES = {
  'a value from the tree': (stands) =>
    stands('series-adjustments').some(({ working }) => working?.includes('tree')),
  'a value by cost of carry': (stands) =>
    stands('series-adjustments').some(({ working }) => working?.includes('carry')),
  "the exchange's equalisation": (stands) =>
    stands('equalisation-payments').some(({ source }) => source === 'exchange'),
  "the exchange's fair value": (stands) =>
    stands('close-out-payments').some(({ source }) => source === 'exchange'),
  'two series that merge': (stands) =>
    stands('notice-status').some(({ warnings }) => /same series/.test(warnings)),
  'a notice that lapses': (stands) =>
    stands('notice-status').some(({ warnings }) => /window closed/.test(warnings)),
  'a deliverable on a position in Europe': (stands) =>
    stands('positions').some(({ venue, deliverable }) => deliverable && VENUES.includes(venue)),
  'a fraction of a share on Eurex': (stands) =>
    stands('positions').some(
      ({ venue, deliverable }) => venue === 'eurex' && deliverable?.includes('in cash'),
    ),
  'a position that follows its series': (_, run) => run.expected.followed.length > 0,
  'a position in doubt': (_, run) => run.expected['in-doubt'].length > 0,
};

const SECOND_FEED = 'copy from a second feed';
const inBothServices = (fault) => [`${fault} in the intake`, `${fault} in the adjuster`];

/** All that a large number of seeds must bring about, or they prove less than they seem to. */
export const EVENTS = [
  ...ACTION_KINDS,
  ...VENUES,
  ...Object.keys({ ...CASES, ...OUTCOMES }),
  ...RESULT_TOPICS,
  ...PAYMENT_TOPICS.map((topic) => `reversal in ${topic}`),
  ...RESTATABLE.flatMap((type) => [`late ${type}`, `restated ${type}`]),
  ...NOTICE_CORRECTIONS.flatMap((kind) => [kind, `${kind}, under a second action`]),
  ...['repeat', 'conflict', 'too-late', 'same-approver', 'empty', 'unreadable', 'unknown-schema', 'invalid'],
  ...[...LOG_FAULTS, 'zombie'].flatMap(inBothServices),
  ...CHECKPOINT_FAULTS,
  ...CHECKPOINT_READS,
  'restore from a checkpoint',
  'balanced payments',
  'rounding left by balanced payments',
  ...EDITION_EVENTS,
  ...FEED_EVENTS,
  ...OVERSEAS_EVENTS,
];

/** Some events are dear to detect, and are not looked for once they are `covered`. */
export function* eventsOf(run: Run, covered = new Set<string>()) {
  const { results, journal, rejects, known } = run;
  const stands = standingResults(results);
  yield* run.events;
  yield* journal.map(({ verdict }) => verdict);
  yield* rejects.map(({ code }) => code);
  yield* results.map(({ topic, entry }) => (entry === 'booking' ? topic : `reversal in ${topic}`));
  yield* Object.keys(OUTCOMES).filter((name) => OUTCOMES[name](stands, run));
  for (const row of stands('position-adjustments')) {
    const notice = known.notices.find(({ id }) => id === row.notice);
    yield* [
      notice.action.kind,
      row.venue,
      ...Object.keys(CASES).filter((name) => CASES[name]({ row, notice, known, run })),
    ];
  }
  yield* correctionsWithEffect(run);
  yield* editionEventsOf(run, covered);
  yield* feedEventsOf(run);
  yield* overseasEventsOf(run);
}

/** A correction counts if it changed more than a status. A copy should change nothing else. */
function* correctionsWithEffect({ inputs, journal, results }: Run) {
  const accepted = new Map(
    journal.flatMap(({ fact, verdict, places }) =>
      verdict === 'accepted' ? [[canonical(fact), places]] : [],
    ),
  );
  for (const { fact, kind } of inputs.filter((input) => input.fact && input.kind)) {
    const caused = causedBy(results, { places: accepted.get(canonical(fact)) ?? [] });
    if (caused.some(({ topic }) => topic !== 'notice-status' || kind.startsWith(SECOND_FEED))) yield kind;
  }
}
