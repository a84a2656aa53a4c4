import {
  contractOf,
  getOrAdd,
  PAYMENT_TOPICS,
  RESULT_TOPICS,
  type Fact,
  type ResultTopic,
} from '@exdate/book';
import { describeFact } from '@exdate/history';
import { formatCents, replacedIds, type Cents, type Notice } from '@exdate/rules';
import type { Moment } from '../api/shapes.ts';
import type { Store } from '../model/store.ts';
import { factAt, type StoredFact } from './facts.ts';

interface EffectRow {
  readonly notice: string;
  readonly topic: ResultTopic;
  readonly partition: number;
  readonly first_fact: number;
  readonly last_fact: number;
  readonly bookings: number;
  readonly reversals: number;
  readonly revised: number;
  readonly net: string;
}

interface Gathered {
  cause: StoredFact;
  readonly effects: EffectRow[];
}

const MOST_MOMENTS = 200;

/** The ids of a notice, of those that it replaced and of those that replaced it, however many steps away. */
export function familyOf(id: string, notices: readonly Notice[]): Set<string> {
  const family = new Set([id]);
  for (const member of family) {
    for (const notice of notices) {
      if (notice.id === member) for (const earlier of replacedIds(notice)) family.add(earlier);
      else if (replacedIds(notice).includes(member)) family.add(notice.id);
    }
  }
  return family;
}

/** The facts that booked or took back anything under some notices, among `landmarks`, which always show. */
export function timelineOf(
  store: Store,
  venue: string,
  family: ReadonlySet<string>,
  landmarks: readonly StoredFact[],
): Moment[] {
  const moments = new Map<string, Gathered>();
  const momentOf = (cause: StoredFact): Gathered => {
    // A fact that went to every partition is one moment. So is a run of facts of one type between two such.
    const key = contractOf(cause.fact) ? `${cause.round} ${cause.fact.type}` : JSON.stringify(cause.fact);
    return getOrAdd(moments, key, () => ({ cause, effects: [] }));
  };
  landmarks.forEach(momentOf);
  for (const notice of family) {
    for (const effect of store.all<EffectRow>(
      'SELECT * FROM effects WHERE venue = ? AND notice = ?',
      venue,
      notice,
    )) {
      const cause = factAt(store, effect.partition, effect.first_fact);
      if (cause) momentOf(cause).effects.push(effect);
    }
  }
  const startsRound = ({ cause }: Gathered): number => Number(!contractOf(cause.fact));
  return [...moments.values()]
    .sort(
      (a, b) =>
        a.cause.round - b.cause.round || startsRound(b) - startsRound(a) || a.cause.index - b.cause.index,
    )
    .slice(-MOST_MOMENTS)
    .map(({ cause, effects }) => describe(cause.fact, effects));
}

function describe(fact: Fact, effects: readonly EffectRow[]): Moment {
  const causes = new Set(
    effects.flatMap((each) => [each.first_fact, each.last_fact].map((index) => `${each.partition} ${index}`)),
  );
  const sums = new Map<
    string,
    { notice: string; topic: ResultTopic; bookings: number; reversals: number; net: Cents }
  >();
  for (const { notice, topic, bookings, reversals, net } of effects) {
    const sum = getOrAdd(sums, `${topic} ${notice}`, () => ({
      notice,
      topic,
      bookings: 0,
      reversals: 0,
      net: 0n,
    }));
    sum.bookings += bookings;
    sum.reversals += reversals;
    sum.net += BigInt(net);
  }
  return {
    type: fact.type,
    text: describeFact(fact),
    and_others: contractOf(fact) !== undefined && causes.size > 1,
    is_correction: effects.some(({ revised }) => revised > 0),
    effects: [...sums.values()]
      .sort(
        (a, b) => RESULT_TOPICS.indexOf(a.topic) - RESULT_TOPICS.indexOf(b.topic) || a.bookings - b.bookings,
      )
      .map(({ net, ...sum }) => ({
        ...sum,
        net: PAYMENT_TOPICS.some((topic) => topic === sum.topic) ? formatCents(net) : null,
      })),
  };
}
