import { compare, getOrAdd, type Result, type ResultTopic, type StandingResult } from '@exdate/book';
import type { Deployment } from '@exdate/runtime';
import { readResults, type Tombstone } from './reading.ts';

/** What stands on each topic, in the order of the reports. */
export type View = <T extends ResultTopic>(topic: T) => Promise<Iterable<StandingResult<T>>>;

interface Line<T extends ResultTopic> {
  shared: Result<T>['shared'];
  readonly accounts: Map<string, Result<T>['own']>;
}

/** In a position's id, the account follows the topic's prefix and the series' seven parts. */
const BEFORE_ACCOUNT = /^(?:[^:]*:){8}/;

/**
 * The bookings of one topic that have not been taken back. Only the account's columns are kept for each, so
 * a payment's evidence, which no report shows, is that of the series' last booking.
 */
export class Standing<T extends ResultTopic> {
  private readonly lines = new Map<string, Line<T>>();

  constructor(private readonly topic: T) {}

  add(record: Result<T> | Tombstone): void {
    const { id } = record;
    if (record.entry === 'tombstone') {
      const stem = BEFORE_ACCOUNT.exec(id)?.[0] ?? id;
      this.lines.get(stem)?.accounts.delete(id.slice(stem.length));
      return;
    }
    const { own, shared } = record;
    const account = 'account' in own ? own.account : '';
    const line = getOrAdd(this.lines, id.slice(0, id.length - account.length), () => ({
      shared,
      accounts: new Map(),
    }));
    if (record.entry === 'reversal') line.accounts.delete(account);
    else line.shared = shared;
    if (record.entry === 'booking') line.accounts.set(account, own);
  }

  /** By id; positions by account and then series. */
  *[Symbol.iterator](): Iterator<StandingResult<T>> {
    const lines = [...this.lines].sort(([a], [b]) => compare(a, b));
    const result = ([stem, { shared, accounts }]: [string, Line<T>], account: string): StandingResult<T> =>
      ({ topic: this.topic, id: stem + account, own: accounts.get(account), shared }) as StandingResult<T>;

    if (this.topic !== 'positions') {
      for (const line of lines)
        for (const account of [...line[1].accounts.keys()].sort()) yield result(line, account);
      return;
    }
    const byAccount = new Map<string, typeof lines>();
    for (const line of lines) {
      for (const account of line[1].accounts.keys()) {
        const held = byAccount.get(account);
        if (held) held.push(line);
        else byAccount.set(account, [line]);
      }
    }
    for (const account of [...byAccount.keys()].sort())
      for (const line of byAccount.get(account) ?? []) yield result(line, account);
  }
}

/** What the published topics say now. Each topic is read when it is asked for, so one is in memory at a time. */
export function publishedView(deployment: Deployment): View {
  return async (topic) => {
    const standing = new Standing(topic);
    for (const [partition, until] of (await deployment.ends(topic)).entries()) {
      for await (const records of readResults(deployment, topic, partition, { until }))
        for (const record of records) standing.add(record);
    }
    return standing;
  };
}
