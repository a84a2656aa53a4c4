import { addBusinessDays, memoizedByIdentity, seriesKey, type Day, type Series } from '@exdate/rules';
import type { SeriesValueName, SeriesValuesFact } from '../facts.ts';
import type { SeriesNode } from '../lineage/node.ts';
import type { Step } from '../notices/step.ts';
import type { SeriesColumns } from '../results.ts';
import { valueUnder } from '../store/series-values.ts';
import { remark, type AccountLine, type Line, type Remark } from './line.ts';

/** All that one node gives rise to. */
export interface Lines {
  readonly perAccount: AccountLine[];
  readonly once: Line[];
}

/** What the lines of a maturity depend on, besides its lineage. */
export interface Surroundings {
  readonly closed: Day;
  readonly valuesFor: (series: Series, date: Day) => readonly SeriesValuesFact[];
  readonly currencyUnder: (notice: string) => string;
}

const valueDateOf = memoizedByIdentity(({ notice, effective }: Step) =>
  addBusinessDays(notice.venue, effective, 1),
);

/** The working sheet of one series in one adjustment. */
export class Sheet {
  readonly series: Series;
  /** What the ids of its results have in common. */
  readonly identity: string;

  constructor(
    readonly node: SeriesNode,
    readonly step: Step,
    readonly around: Surroundings,
    readonly lines: Lines,
  ) {
    this.series = node.series;
    this.identity = `${seriesKey(node.series)}:${step.effective}`;
  }

  /** A result's columns. Spreading is avoided, as V8 would give each series' object a shape of its own. */
  columns<Further extends object>(
    further: Further,
  ): SeriesColumns & { notice: string; effective: Day } & Further {
    const { venue, contract, expiry, putCall: put_call, strike, lotSize: lot_size, version } = this.series;
    const { notice, effective } = this.step;
    return Object.assign(
      { notice: notice.id, effective, venue, contract, expiry, put_call, strike, lot_size, version },
      further,
    );
  }

  get currency(): string {
    return this.step.notice.underlying.currency;
  }

  /** Payments fall due on the business day after the effective date. */
  get valueDate(): Day {
    return valueDateOf(this.step);
  }

  supplied(name: SeriesValueName): string | undefined {
    const facts = this.around.valuesFor(this.series, this.step.effective);
    return facts.length === 0 ? undefined : valueUnder(facts, this.step.notice.id, name);
  }

  note(kind: Remark['kind'], text: string): void {
    this.lines.once.push(
      remark(this.node.key, this.step.effective, { notice: this.step.notice.id, kind, text }),
    );
  }

  /** A missing figure holds nothing up in a series that nobody holds. */
  waitFor(what: string): void {
    if (this.node.holders > 0) this.note('waiting', what);
  }
}
