import { getOrAdd, type Result, type ResultTopic, type StandingResult } from '@exdate/book';
import type { Deployment } from '@exdate/runtime';
import { PublishedStanding } from './published-standing.ts';
import { inReportOrder } from './report-order.ts';

/** What stands on each topic, in the order of the reports. */
export type View = <T extends ResultTopic>(topic: T) => Promise<Iterable<StandingResult<T>>>;

interface SeriesBookings<T extends ResultTopic> {
  readonly stem: string;
  shared: Result<T>['shared'];
  readonly accounts: Map<string, Result<T>['own']>;
}

/**
 * The bookings of one topic that have not been taken back. Only the account's columns are kept for each, so
 * a payment's evidence, which no report shows, is that of the series' last booking.
 */
export class Standing<T extends ResultTopic> {
  private readonly bySeries = new Map<string, SeriesBookings<T>>();

  constructor(private readonly topic: T) {}

  add({ id, entry, own, shared }: Result<T>): void {
    const account = 'account' in own ? own.account : '';
    const stem = id.slice(0, id.length - account.length);
    const series = getOrAdd(this.bySeries, stem, () => ({ stem, shared, accounts: new Map() }));
    if (entry === 'reversal') return void series.accounts.delete(account);
    series.shared = shared;
    series.accounts.set(account, own);
  }

  [Symbol.iterator](): Iterator<StandingResult<T>> {
    return inReportOrder(this.topic, this.bySeries.values(), (series) => series);
  }
}

/** What the published topics say now. Each topic is read when it is asked for, so one is in memory at a time. */
export function publishedView(deployment: Deployment): View {
  return async (topic) => {
    const standing = new PublishedStanding(deployment.schemas, topic);
    for (const [partition, until] of (await deployment.ends(topic)).entries()) {
      for await (const { records } of deployment.read(topic, partition, { until }))
        for (const record of records) standing.add(record);
    }
    return standing;
  };
}
