import { compare, type Result, type ResultTopic, type StandingResult } from '@exdate/book';

export interface SeriesBookings<T extends ResultTopic> {
  readonly shared: Result<T>['shared'];
  readonly accounts: ReadonlyMap<string, Result<T>['own']>;
}

/** By id; positions by account and then series. A series' `stem` is its ids up to the account. */
export function* inReportOrder<T extends ResultTopic, Series extends { readonly stem: string }>(
  topic: T,
  all: Iterable<Series>,
  bookingsOf: (series: Series) => SeriesBookings<T>,
): Generator<StandingResult<T>, void, void> {
  type Head = Pick<SeriesBookings<T>, 'shared'> & { readonly stem: string };
  const result = ({ stem, shared }: Head, account: string, own: unknown): StandingResult<T> =>
    ({ topic, id: stem + account, own, shared }) as StandingResult<T>;
  const byAccount = new Map<string, { heads: Head[]; owns: unknown[] }>();

  for (const series of [...all].sort((a, b) => compare(a.stem, b.stem))) {
    const { shared, accounts } = bookingsOf(series);
    const head = { stem: series.stem, shared };
    if (topic !== 'positions') {
      for (const account of [...accounts.keys()].sort(compare))
        yield result(head, account, accounts.get(account));
      continue;
    }
    accounts.forEach((own, account) => {
      const held = byAccount.get(account);
      if (!held) return void byAccount.set(account, { heads: [head], owns: [own] });
      held.heads.push(head);
      held.owns.push(own);
    });
  }
  for (const [account, { heads, owns }] of [...byAccount].sort(([a], [b]) => compare(a, b))) {
    let at = 0;
    for (const head of heads) yield result(head, account, owns[at++]);
  }
}
