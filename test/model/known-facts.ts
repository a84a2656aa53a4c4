import { isDeepStrictEqual } from 'node:util';
import { addBusinessDays, dividendYearEnd } from './calendar.ts';
import { replacedBy } from './governing.ts';
import { Register } from './register.ts';
import { keyOf } from './series.ts';

export type Verdict = 'accepted' | 'repeat' | 'conflict' | 'too-late' | 'same-approver';

const FIGURES = ['equalisation', 'fairValue', 'volatility', 'adjustedIsin'];

/** The only part of the model in which order matters: it decides which facts count, and forgets none. */
export class KnownFacts {
  readonly notices = [];
  readonly positions = new Register();
  readonly prices = new Register();
  readonly dividends = new Register();
  readonly closes = new Register();
  window = 10;

  private readonly figures = new Register();
  private readonly approvals = [];
  private readonly needApproval = new Set();
  private readonly lastClosed = new Map<string, string>();
  private readonly firstOpen = new Map<string, string>();
  private readonly openOnArrival = new Map<object, Map<string, string>>();
  private secondApprover = false;

  constructor(facts = []) {
    for (const fact of facts) this.take(fact);
  }

  take(fact): Verdict {
    // Notices are kept for good, so a repeat or a conflict shows however late it comes.
    const first = fact.type === 'notice' && this.notice(fact.notice.venue, fact.notice.id);
    if (first) return isDeepStrictEqual(first, fact.notice) ? 'repeat' : 'conflict';
    if (fact.type === 'approval' && this.notice(fact.venue, fact.notice)?.submittedBy === fact.approver)
      return 'same-approver';
    if (this.isTooLate(fact)) return 'too-late';
    if (!fact.series && !this.openOnArrival.has(fact))
      this.openOnArrival.set(fact.notice ?? fact, new Map(this.firstOpen));

    switch (fact.type) {
      case 'notice':
        this.notices.push(fact.notice);
        if (this.secondApprover) this.needApproval.add(fact.notice);
        return 'accepted';
      case 'position':
        return this.positions.state(`${fact.account}|${keyOf(fact.series)}|${fact.asOf}`, fact);
      case 'price':
        return this.prices.state(`${keyOf(fact.series)}|${fact.date}`, fact);
      case 'close':
        return this.closes.state(`${fact.isin}|${fact.date}`, fact);
      case 'dividend':
        return this.dividends.state(`${fact.isin}|${fact.exDate}|${fact.kind}`, fact);
      case 'series-values':
        return this.takeFigures(fact);
      case 'approval':
        this.approvals.push(fact);
        return 'accepted';
      case 'day-close':
        if (this.hasClosed(fact.venue, fact.date)) return 'repeat';
        this.lastClosed.set(fact.venue, fact.date);
        return this.moveWindows();
      case 'settings':
        this.window = fact.window ?? this.window;
        this.secondApprover = fact.secondApprover ?? this.secondApprover;
        return this.moveWindows();
      default:
        throw new Error(`The model does not know a ${fact.type}`);
    }
  }

  hasClosed(venue: string, day: string) {
    return day <= (this.lastClosed.get(venue) ?? '');
  }

  hasLeftWindow(venue: string, day: string) {
    return day < (this.firstOpen.get(venue) ?? '');
  }

  isApproved(notice) {
    const approves = ({ venue, notice: id, approver }) =>
      venue === notice.venue && id === notice.id && approver !== notice.submittedBy;
    return !this.needApproval.has(notice) || this.approvals.some(approves);
  }

  /** Every close that was stated for that day in time for the venue, the one that holds first. */
  closesOf(isin: string, day: string, venue: string): string[] {
    const stated = this.closes.history(`${isin}|${day}`);
    return stated.filter((close) => this.cameInTime(close, venue, day)).map(({ price }) => price);
  }

  /** The dividends as they stood when an expiry left the window. */
  dividendsFor(venue: string, expiry: string) {
    return this.dividends.holding((dividend) => this.cameInTime(dividend, venue, expiry));
  }

  /** The exchange's figure for a series. Of two with one sequence, that which names the notice holds. */
  supplied(name: string, notice, series): string | undefined {
    const stated = [notice.id, null].flatMap((id) =>
      this.figures.history([keyOf(series), notice.effective, id, name].join('|')),
    );
    return stated.sort((a, b) => b.sequence - a.sequence)[0]?.value;
  }

  /** A close, a dividend or a notice may be accepted and yet be too late for some result. */
  cameInTime(fact, venue: string, day: string) {
    return day >= (this.openOnArrival.get(fact).get(venue) ?? '');
  }

  private notice(venue: string, id: string) {
    return this.notices.find((notice) => notice.venue === venue && notice.id === id);
  }

  private takeFigures(fact) {
    const figures = FIGURES.filter((name) => fact[name] !== null).map((name) => ({
      identity: [keyOf(fact.series), fact.date, fact.notice, name].join('|'),
      figure: { sequence: fact.sequence, value: fact[name] },
    }));
    const verdicts = figures.map(({ identity, figure }) => this.figures.judge(identity, figure));
    if (verdicts.includes('conflict')) return 'conflict';
    for (const { identity, figure } of figures) this.figures.state(identity, figure);
    return verdicts.includes('accepted') ? 'accepted' : 'repeat';
  }

  private moveWindows(): Verdict {
    for (const [venue, closed] of this.lastClosed) {
      const first = addBusinessDays(venue, closed, -this.window);
      if (!this.hasLeftWindow(venue, first)) this.firstOpen.set(venue, first);
    }
    return 'accepted';
  }

  private isTooLate(fact) {
    const hasLeft = (notice) => notice !== undefined && this.hasLeftWindow(notice.venue, notice.effective);
    switch (fact.type) {
      case 'position':
        return this.hasLeftWindow(fact.series.venue, fact.asOf);
      case 'price':
      case 'series-values':
        return this.hasLeftWindow(fact.series.venue, fact.date);
      case 'notice':
        return [fact.notice, ...replacedBy(fact.notice).map((id) => this.notice(fact.notice.venue, id))].some(
          hasLeft,
        );
      case 'approval':
        return hasLeft(this.notice(fact.venue, fact.notice));
      case 'close':
        return this.isTooLateForShare(fact.isin, fact.date);
      case 'dividend': {
        const year = Number(fact.exDate.slice(0, 4));
        const lastExpiry = dividendYearEnd(fact.exDate <= dividendYearEnd(year) ? year : year + 1);
        return this.isTooLateForShare(fact.isin, lastExpiry);
      }
      default:
        return false;
    }
  }

  private isTooLateForShare(isin: string, day: string) {
    const mentions = ({ underlying, newUnderlying, action }) =>
      [underlying, newUnderlying, ...(action.package ?? [])].some((share) => share?.isin === isin);
    const interested = this.notices.filter(mentions).map(({ venue }) => venue);
    const venues = interested.length > 0 ? interested : [...this.lastClosed.keys()];
    return venues.length > 0 && venues.every((venue) => this.hasLeftWindow(venue, day));
  }
}
