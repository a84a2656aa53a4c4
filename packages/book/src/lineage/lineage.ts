import { addDays, seriesKey, type Day, type Notice, type Series } from '@exdate/rules';
import { compare, distinctSorted, getOrAdd, sortedBy } from '../collections.ts';
import type { Plan } from '../notices/plan.ts';
import { fateOf, mappingOf, signatureOf, type Step } from '../notices/step.ts';
import { EARLIEST, LATEST, type Arrival, type Listing, type MaturityState } from '../store/state.ts';
import { toDayNumber } from '../store/statements.ts';
import { SeriesNode, type Feed } from './node.ts';
import { isSameReading, readerFor, turningDays, type Reading, type Sighting } from './readings.ts';

/** Statements that could belong to more than one series, or that their `rescaling` does not fit. */
export interface Doubt extends Omit<Feed, 'terms'> {
  /** Its status names them. */
  readonly notice: Notice;
  /** The notice that was corrected, if that is another. */
  readonly corrected?: string;
  readonly between: readonly Series[];
}

/** A stretch of days in which statements are all read the same way. */
interface Period {
  readonly from: Day;
  readonly until: Day;
  readonly placed: Map<Listing, { readonly reading: Reading; readonly node: SeriesNode | undefined }>;
  read?: (series: Series) => Reading;
}

/** Equal for two plans under which a maturity has the same lineage. */
export function shapeOf(plan: Plan, expiry: Day, state: MaturityState): string {
  const steps = plan.steps.filter(({ effective }) => effective <= expiry).map(signatureOf);
  const former = plan.formerTerms.map(
    ({ notice, rename, from, until, lastDay, steps: then, withdrawn, added }) => [
      notice.id,
      rename?.id,
      from,
      until,
      lastDay,
      [then, withdrawn, added].map((some) => some.map(mappingOf)),
    ],
  );
  return JSON.stringify([
    steps,
    former,
    former.length > 0 ? plan.incoming.map(mappingOf) : [],
    arrivalDays(state),
  ]);
}

function arrivalDays(state: MaturityState): Day[] {
  return distinctSorted([...state.arrivals.values()].map(({ terms }) => terms.date));
}

/**
 * How the series of one maturity descend from each other through the open adjustments. All series move
 * at once, because each adjustment leads from one generation of nodes into a new one.
 */
export class Lineage {
  readonly shape: string;
  /** The days on which a generation starts. */
  readonly starts: readonly Day[];
  readonly doubts: Doubt[] = [];
  private readonly byKey = new Map<string, SeriesNode>();
  private readonly byOrigin = new Map<string, Arrival[]>();
  private readonly periods: readonly Period[];
  private readonly sightings: Sighting[] = [];
  private readonly refused: SeriesNode[] = [];
  private misread = false;

  constructor(
    private readonly code: string,
    expiry: Day,
    private readonly state: MaturityState,
    private readonly plan: Plan,
  ) {
    this.shape = shapeOf(plan, expiry, state);
    const effective = plan.steps.map((step) => step.effective).filter((day) => day <= expiry);
    this.starts = distinctSorted([EARLIEST, ...effective, ...arrivalDays(state)]);
    const cuts = distinctSorted([...this.starts, ...plan.formerTerms.flatMap(turningDays)]);
    this.periods = cuts.map((from, at) => ({ from, until: cuts[at + 1] ?? LATEST, placed: new Map() }));

    for (const arrival of state.arrivals.values()) this.arrive(arrival);
    for (const period of this.periods) {
      for (const listing of state.listings.values()) {
        if ([...listing.days].some((day) => day >= period.from && day < period.until))
          this.nodeFor(listing, period.from);
      }
    }
    for (const [first] of state.values.values()) if (first) this.endingOn(first.series, first.date);
    for (const node of this.byKey.values()) {
      for (const account of node.accounts()) if (node.holding(account)) node.holders += 1;
    }
  }

  get nodes(): Iterable<SeriesNode> {
    return this.byKey.values();
  }

  /** The generation that a day falls in, in a fixed order. */
  generationOn(day: Day): SeriesNode[] {
    const prefix = `${this.startOf(day)} `;
    return sortedBy(
      [...this.nodes].filter(({ key }) => key.startsWith(prefix)),
      ({ key }) => key,
    );
  }

  /** The earliest adjustment that one of these series cannot take. */
  get firstRefused(): Step | undefined {
    return sortedBy(
      this.refused.filter((node) => node.exists),
      ({ key }) => key,
    )[0]?.end?.step;
  }

  /** True once a series has come to light that changes how some later statement is read. */
  get isOutdated(): boolean {
    return this.misread;
  }

  /** The node that a listing's facts of one day speak of; undefined while they are in doubt. */
  nodeFor(listing: Listing, day: Day): SeriesNode | undefined {
    const period = this.periods.findLast(({ from }) => from <= day);
    if (!period) throw new Error(`${day} is before the first period`);
    const placed = period.placed.get(listing);
    return placed ? placed.node : this.place(listing, period);
  }

  /** The node of a series on its old terms, if an adjustment is effective on that day. */
  endingOn(series: Series, effective: Day): SeriesNode | undefined {
    return this.starts.includes(effective)
      ? this.node(series, this.startOf(addDays(effective, -1)))
      : undefined;
  }

  /** What has come from one series on one day. There are several when its terms were corrected. */
  arrivalsFrom({ from, date }: Arrival['terms']): Arrival[] {
    return getOrAdd(this.byOrigin, `${date} ${seriesKey(from)}`, () => []);
  }

  arrive(arrival: Arrival): SeriesNode {
    const { terms, listing } = arrival;
    const key = `${this.startOf(addDays(terms.date, -1))}+${arrivalKey(terms)}`;
    let node = this.byKey.get(key);
    if (!node) {
      node = new SeriesNode(key, terms.series, undefined, { arrival: terms });
      node.feeds = [{ listing, from: 0, until: Infinity, terms: 'own' }];
      this.add(node, this.node(terms.series, terms.date));
      this.arrivalsFrom(terms).push(arrival);
    }
    return node;
  }

  /** After a change in the series that are known to have been in use on a day. */
  rereadAfter(day: Day): void {
    if (this.plan.formerTerms.length === 0) return;
    for (const period of this.periods.filter(({ from }) => from > day)) {
      period.read = undefined;
      for (const [listing, { reading }] of period.placed) {
        this.misread ||= !isSameReading(reading, this.read(listing, period));
      }
    }
  }

  private place(listing: Listing, period: Period): SeriesNode | undefined {
    const reading = this.read(listing, period);
    const span = { listing, from: toDayNumber(period.from), until: toDayNumber(period.until) };
    let node;
    if ('doubt' in reading) this.doubts.push({ ...span, ...reading.doubt });
    else {
      const { series, terms, rescaling } = reading;
      if (rescaling) this.doubts.push({ ...span, rescaling, notice: rescaling.notice, between: [series] });
      node = this.node(series, this.startOf(period.from));
      const feed = { listing, from: span.from, until: span.until, terms, rescaling };
      node.feeds = node.feeds
        .concat(feed)
        .sort((a, b) => a.from - b.from || compare(seriesKey(a.listing.series), seriesKey(b.listing.series)));
      this.sight({ series, day: period.from });
    }
    period.placed.set(listing, { reading, node });
    return node;
  }

  private read({ series }: Listing, period: Period): Reading {
    const { from } = period;
    period.read ??= readerFor(from, this.code, this.plan, this.sightedBefore(from));
    return period.read(series);
  }

  private sight(sighting: Sighting): void {
    if (this.plan.formerTerms.length === 0) return;
    this.sightings.push(sighting);
    this.rereadAfter(sighting.day);
  }

  /** A handover that was taken back shows nothing, because in another order it would never have come. */
  private sightedBefore(from: Day): Sighting[] {
    const held = [...this.state.arrivals.values()].filter(({ listing }) => listing.accounts.size > 0);
    const handedOver = held.flatMap(({ terms }) => [
      { series: terms.from, day: addDays(terms.date, -1) },
      { series: terms.series, day: terms.date },
    ]);
    return [...this.sightings, ...handedOver].filter(({ day }) => day < from);
  }

  private node(series: Series, start: Day): SeriesNode {
    const key = `${start} ${seriesKey(series)}`;
    const known = this.byKey.get(key);
    if (known) return known;

    const next = this.starts[this.starts.indexOf(start) + 1];
    const step = this.plan.steps.find(({ effective }) => effective === next);
    const end = step && { step, fate: fateOf(series, step) };
    const after = end?.fate.kind === 'adjusted' ? end.fate.to : series;
    const stays = next !== undefined && end?.fate.kind !== 'closed' && after.contract === this.code;
    return this.add(
      new SeriesNode(key, series, end, next === undefined ? 'live' : 'past'),
      stays ? this.node(after, next) : undefined,
    );
  }

  private add(node: SeriesNode, child: SeriesNode | undefined): SeriesNode {
    this.byKey.set(node.key, node);
    if (node.end?.fate.kind === 'refused') this.refused.push(node);
    node.child = child;
    if (child) child.parents = child.parents.concat(node).sort((a, b) => compare(a.key, b.key));
    return node;
  }

  private startOf(day: Day): Day {
    return this.starts.findLast((start) => start <= day) ?? EARLIEST;
  }
}

export function arrivalKey({ date, from, series, notice, ratio, referencePrice }: Arrival['terms']): string {
  return [date, seriesKey(from), seriesKey(series), ratio, referencePrice, notice].join(' ');
}
