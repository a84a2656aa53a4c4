import { seriesOf, type Fact, type Result, type ResultTopic } from '@exdate/book';
import { flatten, type Flat } from '@exdate/messages';
import { cumDayOf, padded, seriesKey, seriesName, type Figure, type Notice } from '@exdate/rules';
import type { Journalled } from '../reading.ts';
import { describeFact } from './describe-fact.ts';
import { ancestry, dateOf, evidenceTest, noticesBehind, type SeriesAdjustment } from './evidence.ts';
import { headline, ratioStep, seriesSteps, stepsOf, type Step } from './steps.ts';

export interface CitedFact extends Omit<Journalled, 'fact'> {
  readonly type: Fact['type'];
  readonly text: string;
}

export interface Revision {
  readonly revision: number;
  readonly entry: Result['entry'];
  readonly figure: string;
  readonly notice: string | null;
  readonly factIndex: number;
  /** The fact that brought this revision about. */
  readonly cause: string;
}

/** How one result came about. It is plain JSON. */
export interface Explanation {
  readonly id: string;
  readonly topic: ResultTopic;
  readonly subject: string;
  /** False when the last booking has been taken back. The working is then that booking's. */
  readonly stands: boolean;
  readonly figure: string;
  readonly record: Flat;
  readonly notice: Notice | null;
  readonly steps: readonly Step[];
  readonly facts: readonly CitedFact[];
  readonly revisions: readonly Revision[];
}

/** What an explanation is drawn from. The lists may hold more than is needed. */
export interface Dossier {
  /** Oldest first. */
  readonly revisions: readonly [Result, ...Result[]];
  /** For a position: a tombstone has followed its last revision. */
  readonly hasLeft?: boolean;
  /** The series adjustments that stand in the result's venue and expiry. */
  readonly adjustments: readonly SeriesAdjustment[];
  /** From the result's journal partition, in order. */
  readonly facts: readonly Journalled[];
}

export function explanationOf({ revisions, hasLeft = false, adjustments, facts }: Dossier): Explanation {
  const booking = revisions.findLast(({ entry }) => entry === 'booking') ?? revisions[0];
  const { id, topic, shared, own } = booking;
  const ancestors = ancestry(booking, adjustments);
  const notices = noticesBehind(
    revisions,
    ancestors,
    facts.flatMap(({ fact }) => (fact.type === 'notice' ? fact.notice : [])),
  );
  const isEvidence = evidenceTest(booking, ancestors, notices);
  const causes = new Set(revisions.map(({ factIndex }) => factIndex));
  const cited = facts.filter(({ index, fact }) => causes.has(index) || isEvidence(fact));
  const noticeOf = (columns: object): Notice | undefined =>
    notices.find((notice) => 'notice' in columns && notice.id === columns.notice);

  const ratioSteps = (columns: Result['shared']): Step[] => {
    const notice = noticeOf(columns);
    if (!notice || !('ratio' in columns) || columns.ratio === null) return [];
    return [ratioStep(notice, notice.cumPrice ?? closeFor(notice, cited, booking.factIndex), columns.ratio)];
  };
  const earlier = topic === 'positions' ? ancestors : [];
  const steps = [
    ...earlier.flatMap((each) => [
      ...ratioSteps(each),
      ...seriesSteps(each, noticeOf(each)?.multiplyLots === true),
    ]),
    ...ratioSteps(shared),
    ...valueSteps(booking, adjustments),
    ...stepsOf(booking, noticeOf(shared)?.multiplyLots === true),
  ];

  const what = 'lot_size' in shared ? seriesName(seriesOf(shared)) : shared.contract;
  return {
    id,
    topic,
    subject: `${'account' in own ? `${own.account} in ` : ''}${what} on ${shared.venue}`,
    stands: !hasLeft && revisions.at(-1) === booking && booking.entry === 'booking',
    figure: headline(booking),
    record: flatten(booking),
    notice: noticeOf(shared) ?? noticeOf(earlier.at(-1) ?? {}) ?? null,
    steps,
    facts: cited.map(({ fact, ...place }) => ({ ...place, type: fact.type, text: describeFact(fact) })),
    revisions: revisions.map((each) => {
      const cause = cited.find(({ index }) => index === each.factIndex)?.fact;
      const { revision, entry, factIndex } = each;
      return {
        revision,
        entry,
        figure: headline(each),
        notice: 'notice' in each.shared ? each.shared.notice : null,
        factIndex,
        cause: cause ? describeFact(cause) : '',
      };
    }),
  };
}

/** The close that held when a result was booked. */
function closeFor(notice: Notice, facts: readonly Journalled[], factIndex: number): Figure | undefined {
  const cumDay = cumDayOf(notice.venue, notice.effective);
  const closes = facts.flatMap(({ index, fact }) =>
    fact.type === 'close' &&
    index <= factIndex &&
    fact.date === cumDay &&
    fact.isin === (notice.underlying.isin ?? fact.isin)
      ? fact
      : [],
  );
  return closes.sort((a, b) => b.sequence - a.sequence)[0]?.price;
}

/** A close-out's value is worked out for the series, and recorded there. */
function valueSteps(result: Result, adjustments: readonly SeriesAdjustment[]): Step[] {
  if (result.topic !== 'close-out-payments') return [];
  const { fair_value: value } = result.shared;
  const key = seriesKey(seriesOf(result.shared));
  const working = adjustments.find(
    (each) =>
      each.fair_value === value && each.effective === dateOf(result) && seriesKey(seriesOf(each)) === key,
  )?.working;
  return [
    {
      label: 'Value of one share',
      formula: working ?? 'as it stood when this was booked',
      result: padded(value, 4),
    },
  ];
}
