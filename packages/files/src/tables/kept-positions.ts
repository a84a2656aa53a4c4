import type { InputFact, PositionFact } from '@exdate/book';
import type { CheckedRow } from './known-positions.ts';

const BATCH = 1_000;

/** The numbers that are kept for each line. A line with no position has the row 0, which is none. */
const [ROW, ACCOUNT, MEMBER, LONG, SHORT, WIDTH] = [0, 1, 2, 3, 4, 5];

/**
 * One long row and one short row of an account in one series are one position. The second may be anywhere
 * in the file, so positions are kept until its end: as numbers, which take a seventh of the room of facts.
 */
export class KeptPositions {
  private byLine = new Uint32Array(1024 * WIDTH);
  private lines = 0;
  private readonly rows: (CheckedRow | undefined)[] = [undefined];
  private readonly names: (string | undefined)[] = [undefined];
  private readonly nameNumbers = new Map<string, number>();
  private joined: InputFact | undefined;

  /** `like` has all of the fact but its holder and its lots. */
  keep(fact: PositionFact, line: number, like: CheckedRow): void {
    if (fact === this.joined) return;
    this.lines = line + 1;
    if (this.lines * WIDTH > this.byLine.length) {
      const larger = new Uint32Array(2 * this.lines * WIDTH);
      larger.set(this.byLine);
      this.byLine = larger;
    }
    const { byLine } = this;
    const at = line * WIDTH;
    byLine[at + ROW] = like.keptAs ??= this.rows.push(like) - 1;
    byLine[at + ACCOUNT] = this.numberOf(fact.account);
    byLine[at + MEMBER] = this.numberOf(fact.member);
    byLine[at + LONG] = fact.long;
    byLine[at + SHORT] = fact.short;
  }

  /** True if the fact is the other side of an earlier line's, which it is then added to. */
  readonly join = (earlierLine: number, fact: InputFact): boolean => {
    const earlier = this.factOn(earlierLine);
    if (!earlier || fact.type !== 'position') return false;
    const isOtherSide = sideOf(earlier) * sideOf(fact) === -1;
    if (!isOtherSide || earlier.accountType !== fact.accountType || earlier.terms !== fact.terms)
      return false;
    this.byLine[earlierLine * WIDTH + LONG] = earlier.long + fact.long;
    this.byLine[earlierLine * WIDTH + SHORT] = earlier.short + fact.short;
    this.joined = fact;
    return true;
  };

  *batches(order: 'as-written' | 'by-series'): Iterable<PositionFact[]> {
    const lines = order === 'by-series' ? this.linesBySeries() : undefined;
    let batch: PositionFact[] = [];
    for (let at = 0; at < this.lines; at++) {
      const fact = this.factOn(lines?.[at] ?? at);
      if (!fact || batch.push(fact) < BATCH) continue;
      yield batch;
      batch = [];
    }
    if (batch.length > 0) yield batch;
  }

  /** A counting sort, so the lines of one series keep their order. */
  private linesBySeries(): Uint32Array {
    const seriesOfRow = Uint32Array.from(this.rows, (row) => row?.series ?? 0);
    const seriesOn = (line: number): number => seriesOfRow[this.byLine[line * WIDTH + ROW] ?? 0] ?? 0;
    const starts = new Uint32Array(seriesOfRow.reduce((most, series) => Math.max(most, series)) + 2);
    const advance = (series: number, by: number): number => (starts[series] = (starts[series] ?? 0) + by);
    for (let line = 0; line < this.lines; line++) advance(seriesOn(line) + 1, 1);
    for (let series = 1; series < starts.length; series++) advance(series, starts[series - 1] ?? 0);
    const lines = new Uint32Array(this.lines);
    for (let line = 0; line < this.lines; line++) lines[advance(seriesOn(line), 1) - 1] = line;
    return lines;
  }

  private factOn(line: number): PositionFact | undefined {
    const { byLine, names } = this;
    const at = line * WIDTH;
    const like = this.rows[byLine[at + ROW] ?? 0]?.fact;
    if (!like) return undefined;
    const account = names[byLine[at + ACCOUNT] ?? 0] ?? '';
    const member = names[byLine[at + MEMBER] ?? 0];
    return { ...like, account, member, long: byLine[at + LONG] ?? 0, short: byLine[at + SHORT] ?? 0 };
  }

  private numberOf(name: string | undefined): number {
    if (name === undefined) return 0;
    let number = this.nameNumbers.get(name);
    if (number === undefined) this.nameNumbers.set(name, (number = this.names.push(name) - 1));
    return number;
  }
}

/** 1 for long only, -1 for short only, and 0 for both or neither. */
function sideOf({ long, short }: PositionFact): number {
  return Math.sign(long) - Math.sign(short);
}
