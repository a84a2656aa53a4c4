import { cumDayOf } from './calendar.ts';
import { areOfOneKind, contenders, entryOf } from './governing.ts';
import type { KnownFacts } from './known-facts.ts';
import { methodOf } from './method.ts';
import { covers, successorOf } from './series.ts';

/**
 * The adjustments of one venue, decided date by date. A step is one contract on one effective date.
 * Its state is scheduled, waiting, lapsed, cancelled, not-needed or in-effect.
 */
export class Schedule {
  readonly steps = [];
  readonly dates: string[];

  constructor(
    private readonly known: KnownFacts,
    private readonly notices,
    private readonly closeOf = (isin: string, day: string) => known.closesOf(isin, day)[0],
  ) {
    this.dates = [...new Set<string>(notices.map(({ effective }) => effective))].sort();
  }

  /** Decides a date's steps, all from the state of the day before, and returns those in effect. */
  decide(date: string, seriesIn: (contract: string) => object[]) {
    const named = this.notices
      .filter(({ effective }) => effective === date)
      .flatMap(({ contracts }) => contracts);
    const steps = [...new Set<string>(named.map(({ code }) => code))].flatMap(
      (contract) => this.stepOf(contract, date, seriesIn(contract)) ?? [],
    );
    this.steps.push(...steps);
    return steps.filter(({ state }) => state === 'in-effect');
  }

  /** The steps that made a contract what it is on `day`, oldest first, followed back through renames. */
  lineage(contract: string, day: string) {
    const done = this.steps.filter(({ state, date }) => state === 'in-effect' && date <= day);
    const lineage = [];
    for (const date of this.dates.toReversed()) {
      const onDate = done.filter((step) => step.date === date);
      const step =
        onDate.find(({ entry }) => entry.becomes === contract && entry.adjust !== false) ??
        onDate.find((own) => own.contract === contract && !own.entry.becomes);
      if (step) lineage.unshift(step);
      contract = step?.contract ?? contract;
    }
    return lineage;
  }

  /** The first notice that says what a contract is, if any does. */
  origin(contract: string, day: string) {
    const [first] = this.lineage(contract, day);
    if (first) return first;
    const notice = this.notices.find((each) => entryOf(each, contract));
    return notice && { notice, entry: entryOf(notice, contract), isin: notice.underlying.isin };
  }

  private stepOf(contract: string, date: string, series) {
    const rivals = contenders(this.notices, contract, date).map((notice) => this.proposal(notice, contract));
    if (rivals.length === 0) return undefined;

    const live = rivals.filter(({ method }) => method.name !== 'cancelled');
    if (live.length === 0) return { ...rivals[0], state: 'cancelled' };
    const [step] = live;
    const { venue } = step.notice;
    if (!this.known.hasClosed(venue, cumDayOf(step.notice))) return { ...step, state: 'scheduled' };

    const disputes = (rival) =>
      areOfOneKind(rival.notice, step.notice) ? outcome(rival) !== outcome(step) : live.includes(rival);
    const waits =
      step.method.name === 'waits' ||
      rivals.some(disputes) ||
      this.steps.some((earlier) => earlier.contract === contract && earlier.state === 'waiting') ||
      series.some((each) => covers(step, each.expiry) && !successorOf(step, each));
    if (waits) return { ...step, state: this.known.hasLeftWindow(venue, date) ? 'lapsed' : 'waiting' };
    return { ...step, state: step.method.name === 'not-needed' ? 'not-needed' : 'in-effect' };
  }

  private proposal(notice, contract: string) {
    const cumDay = cumDayOf(notice);
    const lineage = this.lineage(contract, cumDay);
    const last = lineage.at(-1);
    const isin = notice.underlying.isin ?? last?.notice.newUnderlying?.isin ?? last?.isin;
    const basket = lineage.findLast((step) => step.method.basket && step.entry.adjust !== false)?.method
      .basket;
    const method = methodOf(notice, notice.cumPrice ?? this.closeOf(isin, cumDay), basket);
    return {
      date: notice.effective,
      cumDay,
      contract,
      notice,
      entry: entryOf(notice, contract),
      isin,
      method,
    };
  }
}

/** Equal for two notices that give the same results. */
function outcome({ notice, entry, method }) {
  const terms = method.name === 'close-out' ? notice.action : null;
  return JSON.stringify(
    [method, terms, entry, notice.dividends, notice.newUnderlying?.isin, notice.cancelOrders ?? false],
    (_, value) => (typeof value?.top === 'bigint' ? String(value.round(20)) : value),
  );
}
