import {
  factIdOf,
  holderName,
  holderOf,
  seriesOf,
  type Fact,
  type Result,
  type ResultTopic,
} from '@exdate/book';
import { flatten, type Flat } from '@exdate/messages';
import {
  isMethod,
  METHOD_DISPLAYS,
  methodOf,
  padded,
  POLICIES,
  seriesKey,
  seriesName,
  type AdjustmentRules,
  type Figure,
  type MethodName,
  type Notice,
  type WorkingStep,
} from '@exdate/rules';
import type { Journalled } from '../reading.ts';
import { describeFact } from './describe-fact.ts';
import { adjustedSeries, dateOf, type AdjustedSeries } from './evidence.ts';
import { groundsOf, type ExplanationSources } from './grounds.ts';
import type { ReferenceAtBooking } from './reference.ts';
import { deliverableSteps, headline, seriesSteps, stepsOf, type AdjustmentFacts } from './steps.ts';

export interface CitedFact extends Omit<Journalled, 'fact'> {
  readonly type: Fact['type'];
  /** What `exdate void` takes. */
  readonly id: string;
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
  readonly steps: readonly WorkingStep[];
  readonly facts: readonly CitedFact[];
  readonly revisions: readonly Revision[];
  /** The checkpoint that it began from, if any. Earlier statements and revisions of a position are left out. */
  readonly after?: { readonly seal: number; readonly fact: number };
}

export function explanationOf(sources: ExplanationSources): Explanation {
  const { revisions, hasLeft = false, adjustments } = sources;
  const { facts, booking, ancestors, notices, before, reference, isEvidence } = groundsOf(sources);
  const { id, topic, shared, own } = booking;
  const causes = new Set(revisions.map(({ factIndex }) => factIndex));
  // An override that waited for a second person took effect with the approval.
  for (const { index, fact } of facts)
    if (causes.has(index) && fact.type === 'override' && fact.action === 'approve')
      for (const other of facts)
        if (other.fact.type === 'override' && other.fact.id === fact.target) causes.add(other.index);
  const cited = facts.filter(
    ({ index, fact, isCarried }) => (causes.has(index) && !isCarried) || isEvidence(fact),
  );
  const noticeOf = (columns: object): Notice | undefined =>
    notices.find((notice) => 'notice' in columns && notice.id === columns.notice);

  const knownOf = (columns: Result['shared'], effective: string): AdjustmentFacts => {
    const notice = noticeOf(columns);
    const cumPrice =
      notice && (notice.cumPrice ?? closeFor(notice, columns.contract, before.filter(isEvidence), reference));
    const rules = reference.rulesFor(columns.venue, columns.contract, effective);
    const series = adjustmentBehind(columns, topic, effective, adjustments);
    const method =
      ('method' in columns ? columns.method : series?.method) ?? methodName(notice, rules[0], cumPrice);
    const ratio = 'ratio' in columns ? columns.ratio : null;
    return {
      notice,
      cumPrice,
      ratio,
      delivered: series?.deliverable_parts ?? null,
      rules,
      display: METHOD_DISPLAYS[method],
      adjustment: series,
    };
  };
  const ratioSteps = (known: AdjustmentFacts): WorkingStep[] =>
    known.ratio === null ? [] : (known.display.ratioSteps?.(known) ?? []);
  const earlier = topic === 'positions' ? ancestors : [];
  const known = knownOf(shared, dateOf(booking));
  const steps = [
    ...earlier.flatMap((each) => {
      const then = knownOf(each, each.effective);
      return [...ratioSteps(then), ...seriesSteps(each, then), ...deliverableSteps(each, then)];
    }),
    ...ratioSteps(known),
    ...valueSteps(booking, adjustments),
    ...stepsOf(booking, known),
  ];

  const what = 'lot_size' in shared ? seriesName(seriesOf(shared)) : shared.contract || 'all contracts';
  return {
    id,
    topic,
    subject: `${'account' in own ? `${holderName(holderOf(own))} in ` : ''}${what} on ${shared.venue}`,
    stands: !hasLeft && revisions.at(-1) === booking && booking.entry === 'booking',
    figure: headline(booking),
    record: flatten(booking),
    notice: noticeOf(shared) ?? noticeOf(earlier.at(-1) ?? {}) ?? null,
    steps,
    facts: cited.map(({ fact, isCarried, ...place }) => ({
      ...place,
      type: fact.type,
      id: factIdOf(fact),
      text: describeFact(fact),
    })),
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

/** The standing adjustment of the series that a result is about. A margin's series is on its new terms. */
function adjustmentBehind(
  columns: Result['shared'],
  topic: ResultTopic,
  effective: string,
  adjustments: readonly AdjustedSeries[],
): AdjustedSeries | undefined {
  if (!('lot_size' in columns && 'notice' in columns)) return undefined;
  const key = seriesKey(seriesOf(columns));
  const seriesIn = topic === 'variation-margin' ? adjustedSeries : seriesOf;
  return adjustments.find(
    (each) =>
      each.notice === columns.notice && each.effective === effective && seriesKey(seriesIn(each)) === key,
  );
}

/** For a result that does not name its method, and whose adjustment no longer stands. */
function methodName(
  notice: Notice | undefined,
  rules: AdjustmentRules,
  cumPrice: Figure | undefined,
): MethodName {
  const method = notice && methodOf(notice, rules, cumPrice);
  return method && isMethod(method) ? method.name : POLICIES[rules.policy].usualMethod;
}

/** The close that held when a result was booked. */
function closeFor(
  notice: Notice,
  contract: string,
  facts: readonly Fact[],
  reference: ReferenceAtBooking,
): Figure | undefined {
  const { venue, effective } = notice;
  const isin = reference.shareOf(notice, contract);
  const closes = facts.flatMap((fact) =>
    fact.type === 'close' &&
    fact.isin === (isin ?? fact.isin) &&
    fact.date === reference.cumDayOf(venue, effective, fact.isin)
      ? fact
      : [],
  );
  const isOwn = (close: { venue?: string }): number => Number(close.venue === venue);
  return closes.sort((a, b) => isOwn(b) - isOwn(a) || b.sequence - a.sequence)[0]?.price;
}

/** A close-out's value is worked out for the series, and recorded there. */
function valueSteps(result: Result, adjustments: readonly AdjustedSeries[]): WorkingStep[] {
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
