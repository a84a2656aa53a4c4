import type { ResultTopic, StandingResult } from '@exdate/book';
import type { LogRecord } from '@exdate/log';
import { splitResult, type SchemaSet, type SharedColumns } from '@exdate/messages';
import { inReportOrder } from './report-order.ts';
import { RecordPacker, type SeriesRecords } from './series-records.ts';

const COLON = 0x3a;
/** In a position's id, the account follows the topic's prefix and the series' seven parts. */
const PARTS_BEFORE_ACCOUNT = 8;

/** As `Standing`, for a topic's records as the log has them. */
export class PublishedStanding<T extends ResultTopic> {
  private readonly bySeries = new Map<string, SeriesRecords<T>>();
  private readonly packer: RecordPacker<T>;
  /** That of the last record. A series' holders mostly follow each other. */
  private current: SeriesRecords<T> | undefined;

  constructor(
    private readonly schemas: SchemaSet,
    private readonly topic: T,
  ) {
    this.packer = new RecordPacker(topic);
  }

  add({ key, value }: LogRecord): void {
    if (!value) return key ? this.addTombstone(key) : undefined;
    const parts = splitResult(this.schemas, this.topic, value, this.columnsOf);
    const { stem, entry, columns } = parts;
    let series = this.turnTo(stem);
    if (!series)
      this.bySeries.set(stem, (this.current = series = { stem, columns, packed: '', compactLength: 0 }));
    if (entry === 'booking') series.columns = columns;
    this.packer.add(parts);
  }

  [Symbol.iterator](): Iterator<StandingResult<T>> {
    this.endRun();
    return inReportOrder(this.topic, this.bySeries.values(), (series) => ({
      shared: series.columns.shared,
      accounts: this.packer.standingIn(series, (own) => own),
    }));
  }

  private addTombstone(key: Buffer): void {
    let end = 0;
    for (let parts = 0; end < key.length && parts < PARTS_BEFORE_ACCOUNT; end++)
      if (key[end] === COLON) parts += 1;
    if (this.turnTo(key.toString('utf8', 0, end))) this.packer.addTombstone(key, end);
  }

  private readonly columnsOf = (stem: string): SharedColumns<T> | undefined => this.turnTo(stem)?.columns;

  private turnTo(stem: string): SeriesRecords<T> | undefined {
    if (this.current?.stem === stem) return this.current;
    this.endRun();
    return (this.current = this.bySeries.get(stem));
  }

  private endRun(): void {
    const series = this.current;
    if (!series) return;
    this.packer.endRun(series);
    if (series.packed === '') this.bySeries.delete(series.stem);
    this.current = undefined;
  }
}
