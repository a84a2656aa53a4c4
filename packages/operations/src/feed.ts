import { getOrAdd, sortedBy, type CompleteFile, type InputFact, type PositionFact } from '@exdate/book';
import { Decimal, figure, type Day, type Venue } from '@exdate/rules';
import type { LogReference } from '@exdate/runtime';
import { Refused } from './failures.ts';

/** What a call says about its positions and values, beyond their files. */
export interface FeedOptions {
  /** The positions are the whole book of each venue and date in them. Whatever is absent is zero. */
  readonly complete?: boolean;
  /** Who sent the positions. A complete file then closes only that sender's. */
  readonly source?: string;
  /** Refuses positions of any other number. A long row and its short row count as one. */
  readonly expectRows?: number;
  /** For rows without a venue, and for a complete file with no rows. */
  readonly venue?: Venue;
  /** The same, for the date of positions and prices. */
  readonly asOf?: Day;
  /** For positions whose rows do not say. */
  readonly terms?: 'cum' | 'ex';
  /** By default an equalisation amount is what a long lot receives. */
  readonly equalisationSign?: 'long-receives' | 'long-pays';
  /** For every row, in place of the files' own. So a corrected file outranks the first with no new column. */
  readonly sequence?: number;
  readonly onWarning?: (warning: string) => void;
}

interface WholeBook extends Omit<CompleteFile, 'rows'> {
  readonly rows: Map<string, number>;
}

/** Marks the facts of one call with what it says of them, and ends each complete file with its closing message. */
export class Feed {
  private readonly books = new Map<string, WholeBook>();
  /** Of the complete files already sent, until they have been warned of. */
  private readonly revisions = new Map<Venue, Map<Day, number>>();
  private count = 0;

  constructor(
    private readonly options: FeedOptions,
    private readonly reference: LogReference,
  ) {}

  mark(read: InputFact, file: string | undefined): InputFact {
    const { sequence } = this.options;
    const fact = sequence !== undefined && 'sequence' in read ? { ...read, sequence } : read;
    if (fact.type === 'position') return this.markPosition(fact, file);
    const reverses = fact.type === 'series-values' && this.options.equalisationSign === 'long-pays';
    const signed =
      reverses && fact.equalisation !== null
        ? { ...fact, equalisation: figure(new Decimal(0).minus(fact.equalisation)) }
        : fact;
    return file === undefined ? signed : Object.assign({}, signed, { file });
  }

  /** Call it after the last position. `venue` and `date` are what an empty file is about, where that is known. */
  end(venue: Venue | undefined, date: Day | undefined): CompleteFile[] {
    const { expectRows, complete } = this.options;
    if (expectRows !== undefined && expectRows !== this.count)
      throw new Refused(
        `There are ${this.count} positions, and --expect-rows says ${expectRows}. Nothing was sent.`,
      );
    if (complete && this.count === 0) {
      if (!venue || !date)
        throw new Refused(
          'The complete file has no rows. To close every position of a venue, give --venue and --as-of.',
        );
      this.bookOf(venue, date);
    }
    return sortedBy(this.books, ([key]) => key).map(([, { rows, ...file }]) => ({
      ...file,
      rows: sortedBy(rows, ([contract]) => contract).map(([contract, count]) => ({ contract, count })),
    }));
  }

  private markPosition(fact: PositionFact, file: string | undefined): PositionFact {
    const { complete, source } = this.options;
    this.count += 1;
    if (!complete) this.warnIfOutranked(fact);
    if (!complete) return (source ?? file) === undefined ? fact : { ...fact, source, file };
    const { rows, revision } = this.bookOf(fact.series.venue, fact.asOf);
    rows.set(fact.series.contract, (rows.get(fact.series.contract) ?? 0) + 1);
    return { ...fact, source, revision };
  }

  private warnIfOutranked({ series: { venue }, asOf, sequence }: PositionFact): void {
    const revisions = getOrAdd(this.revisions, venue, () => new Map<Day, number>());
    const revision = getOrAdd(revisions, asOf, () => this.reference.highestRevisionOn(venue, asOf));
    if (sequence > revision) return;
    revisions.set(asOf, 0);
    this.options.onWarning?.(
      `warning: ${venue} has a complete file of ${asOf} with revision ${revision}, which outranks a row with sequence ${sequence}. To correct a position that it covers, add --sequence ${revision + 1}`,
    );
  }

  private bookOf(venue: Venue, date: Day): WholeBook {
    const { source } = this.options;
    return getOrAdd(this.books, `${date} ${venue}`, () => {
      const revision = this.reference.lastRevisionOf({ venue, date, source }) + 1;
      return { type: 'complete-file', venue, date, source, revision, rows: new Map() };
    });
  }
}
