import type { Cursor, Log, Page } from '@exdate/log';

/** Follows some partitions. While there is a backlog, the next pages are fetched as these are worked on. */
export class Tail {
  private ahead: Promise<Page[]> | undefined;

  constructor(
    private readonly log: Log,
    private cursors: readonly Cursor[],
  ) {}

  /** One page for each cursor, in their order. */
  async next(waitMs: number): Promise<Page[]> {
    const fetched = await this.ahead;
    const pages =
      fetched && (waitMs === 0 || this.moves(fetched)) ? fetched : await this.log.read(this.cursors, waitMs);
    this.cursors = this.cursors.map((cursor, at) => ({
      ...cursor,
      offset: pages[at]?.next ?? cursor.offset,
    }));
    this.ahead = pages.some(({ records }) => records.length >= BACKLOG)
      ? this.log.read(this.cursors, 0)
      : undefined;
    // The failure is met at the next call, and there may not be one.
    this.ahead?.catch(() => undefined);
    return pages;
  }

  /** Whether the last pages were large enough to suggest that more is there already. */
  get isBehind(): boolean {
    return this.ahead !== undefined;
  }

  private moves(pages: readonly Page[]): boolean {
    return pages.some(({ next }, at) => next !== this.cursors[at]?.offset);
  }
}

const BACKLOG = 100;
