import type { Result, ResultTopic } from '@exdate/book';
import {
  ByteReader,
  ByteWriter,
  readOwn,
  type RecordSchema,
  type ResultParts,
  type SharedColumns,
} from '@exdate/messages';

/** One series' records, each cut down to a tag and the account's columns. */
export interface SeriesRecords<T extends ResultTopic> {
  readonly stem: string;
  columns: SharedColumns<T>;
  /** One character for each byte. A million objects would take the garbage collector longer than all else. */
  packed: string;
  /** How long `packed` was after its first run, or when it was last compacted. */
  compactLength: number;
}

/** A tombstone has only an account. Any other tag tells the entry and the schema's version. */
const TOMBSTONE = 0;
/** Records that take nothing back are compacted once they have grown by more than this, and doubled. */
const SLACK = 128;

/** Packs one topic's records by series, and tells what stands among them. */
export class RecordPacker<T extends ResultTopic> {
  private readonly versions: RecordSchema[] = [];
  /** The records since the last `endRun`, which are all of one series. */
  private readonly run = new ByteWriter();
  private takesBack = false;

  constructor(private readonly topic: T) {}

  add({ entry, columns: { version }, message, ownStart, ownEnd }: ResultParts<T>): void {
    if (!this.versions.includes(version)) this.versions.push(version);
    const tag = this.versions.indexOf(version) + 1;
    this.run.long(entry === 'booking' ? tag : -tag).part(message, ownStart, ownEnd);
    this.takesBack ||= entry === 'reversal';
  }

  addTombstone(key: Buffer, accountStart: number): void {
    this.run.long(TOMBSTONE).long(key.length - accountStart);
    this.run.part(key, accountStart, key.length);
    this.takesBack = true;
  }

  /** Moves the run to its series. What it replaces is dropped now and then, so memory follows what stands. */
  endRun(series: SeriesRecords<T>): void {
    series.packed += this.run.finish().toString('latin1');
    const { packed, compactLength } = series;
    if (compactLength === 0 && !this.takesBack) series.compactLength = packed.length;
    else if (packed.length > (this.takesBack ? 1.25 * compactLength : 2 * compactLength + SLACK)) {
      const standing = this.standingIn(series, (_, start, end) => packed.slice(start, end));
      series.packed = [...standing.values()].join('');
      series.compactLength = series.packed.length;
    }
    this.run.keep(0);
    this.takesBack = false;
  }

  /** By account, what `keep` makes of each booking that stands. It is given the booking's place in `packed`. */
  standingIn<Kept>(
    { packed }: SeriesRecords<T>,
    keep: (own: Result<T>['own'], start: number, end: number) => Kept,
  ): Map<string, Kept> {
    const standing = new Map<string, Kept>();
    const reader = new ByteReader(Buffer.from(packed, 'latin1'), 0);
    while (reader.left > 0) {
      const start = packed.length - reader.left;
      const tag = reader.long();
      const version = tag === TOMBSTONE ? undefined : this.versions[Math.abs(tag) - 1];
      const own = version && readOwn(this.topic, version, reader);
      const account = !own ? reader.string() : 'account' in own ? own.account : '';
      if (own && tag > 0) standing.set(account, keep(own, start, packed.length - reader.left));
      else standing.delete(account);
    }
    return standing;
  }
}
