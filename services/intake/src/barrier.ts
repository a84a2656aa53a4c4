import type { Page } from '@exdate/log';
import { INPUTS } from '@exdate/messages';
import { backlog, markInputs, type Deployment, type Marks, type Monitor } from '@exdate/runtime';

const DATA = INPUTS.filter((name) => name !== 'day-closes');

/**
 * A day closes behind its data. Day-closes are held until every intake has committed all that stood on
 * the other input topics when they were read, open transactions included.
 */
export class Barrier {
  /** Oldest first. Each has its own marks, so that later data cannot hold an earlier day open. */
  private readonly held: { readonly page: Page; marks: Marks; announced: boolean }[] = [];

  constructor(
    private readonly deployment: Deployment,
    private readonly monitor: Monitor,
  ) {}

  get isHolding(): boolean {
    return this.held.length > 0;
  }

  async hold(page: Page): Promise<void> {
    const marks = page.records.length > 0 ? await markInputs(this.deployment, 'written', DATA) : new Map();
    this.held.push({ page, marks, announced: false });
  }

  /** The day-closes whose data is in the journal. */
  async release(): Promise<Page[]> {
    const released: Page[] = [];
    for (let [first] = this.held; first; [first] = this.held) {
      const behind = await backlog(this.deployment, 'intake', first.marks);
      if (behind.size > 0) {
        first.marks = new Map([...first.marks].filter(([topic]) => behind.has(topic)));
        if (!first.announced)
          this.monitor.log('info', 'A day-close waits for its data', { behind: Object.fromEntries(behind) });
        first.announced = true;
        break;
      }
      released.push(first.page);
      this.held.shift();
    }
    return released;
  }
}
