import type { LogRecord, Page } from '@exdate/log';
import type { Topic } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';

/** One partition of one topic, taken a record at a time. */
export class Published {
  /** The offset after the last record that was taken. */
  offset = 0;
  private end = 0;
  private page: readonly LogRecord[] = [];
  private at = 0;
  private nextPage = 0;
  private pages: AsyncIterator<Page> | undefined;

  constructor(
    private readonly deployment: Deployment,
    private readonly topic: Topic,
    private readonly partition: number,
  ) {}

  /** The next record, if it is on the page in hand. */
  get inHand(): LogRecord | undefined {
    return this.page[this.at];
  }

  get isExhausted(): boolean {
    return this.at >= this.page.length && this.nextPage >= this.end;
  }

  /** The next record. Undefined at the end. */
  async peek(): Promise<LogRecord | undefined> {
    while (!this.inHand && !this.isExhausted) {
      const read = await (this.pages ??= this.from(this.nextPage)[Symbol.asyncIterator]()).next();
      if (read.done) break;
      [this.page, this.at, this.nextPage] = [read.value.records, 0, read.value.next];
    }
    if (!this.inHand) [this.page, this.at, this.pages] = [[], 0, undefined];
    return this.inHand;
  }

  take(record: LogRecord): void {
    this.at += 1;
    this.offset = record.offset + 1;
  }

  /** Nothing is read from this offset on. */
  extendTo(end: number): void {
    [this.end, this.pages] = [end, undefined];
  }

  skipTo(offset: number): void {
    [this.offset, this.nextPage, this.page, this.at, this.pages] = [offset, offset, [], 0, undefined];
  }

  /** Reads apart from the records in hand. */
  from(from: number, until = this.end): AsyncIterable<Page> {
    return this.deployment.read(this.topic, this.partition, { from, until });
  }
}
