import type { Result, ResultTopic } from '@exdate/book';
import { PACKED_COLUMNS, unpack, type PackedResult } from '../model/packing.ts';
import { placeOf } from '../model/place.ts';
import type { Store } from '../model/store.ts';
import { Conditions } from './conditions.ts';
import { pageOf, type Key, type Page, type Window } from './page.ts';

export interface ResultFilters {
  readonly venue?: string;
  readonly contract?: string;
  readonly notice?: string;
  readonly account?: string;
  /** A month or a day. */
  readonly expiry?: string;
  readonly effective?: string;
}

interface Sheet<T extends ResultTopic> {
  readonly sheet: number;
  readonly venue: string;
  readonly contract: string;
  readonly date: string;
  readonly topic: T;
}

type Found = PackedResult & { readonly line: string };

/** A sheet's four parts, the line and the account. */
export const RESULT_KEY_LENGTH = 6;

/** The bookings that stand, by venue, contract, effective date, series and account. */
export function listResults<T extends ResultTopic>(
  store: Store,
  topics: readonly T[],
  filters: ResultFilters,
  window: Window,
): Page<Result<T>> {
  const found: [Sheet<T>, Found][] = [];
  for (const sheet of sheetsOf(store, topics, filters, window.after)) {
    const resumes = sheetKey(sheet).every((part, at) => part === window.after?.[at]);
    const after = resumes ? window.after?.slice(4) : undefined;
    for (const row of rowsOn(store, sheet.sheet, filters, { after, limit: window.limit + 1 - found.length }))
      found.push([sheet, row]);
    if (found.length > window.limit) break;
  }
  return pageOf(
    found,
    window,
    ([sheet, row]) => [...sheetKey(sheet), row.line, row.account],
    ([sheet, row]) => unpack(sheet.topic, row),
  );
}

/** For lists that are short by nature. */
export function allResults<T extends ResultTopic>(
  store: Store,
  topic: T,
  filters: ResultFilters,
): readonly Result<T>[] {
  return listResults(store, [topic], filters, { after: undefined, limit: 2 ** 31 }).rows;
}

/** Every record under an id, oldest first, and whether the last of them stands. */
export function revisionsOf(store: Store, id: string): { revisions: Result[]; stands: boolean } {
  const place = placeOf(id);
  if (!place) return { revisions: [], stands: false };
  const from = (table: string, more = ''): PackedResult[] =>
    store.all(
      `SELECT ${PACKED_COLUMNS}${more} FROM sheets s JOIN ${table} r USING (sheet) JOIN terms t USING (terms)
       WHERE s.venue = @venue AND s.contract = @contract AND s.date = @date AND s.topic = @topic
         AND r.line = @line AND r.account = @account ORDER BY r.revision`,
      place,
    );
  const standing = from('results');
  const all = [...from('past', ', r.is_reversal'), ...standing].map((row) => unpack(place.topic, row));
  return { revisions: all.filter((result) => result.id === id), stands: standing.length > 0 };
}

/** How many results stand under a notice, on each topic that has any. */
export function countsUnder(store: Store, venue: string, notice: string): Record<string, number> {
  const counts = store.all<{ topic: string; standing: number }>(
    `SELECT topic, sum(standing) AS standing FROM counts JOIN sheets USING (sheet)
     WHERE notice = ? AND venue = ? AND standing > 0 GROUP BY topic`,
    notice,
    venue,
  );
  return Object.fromEntries(counts.map(({ topic, standing }) => [topic, standing]));
}

function sheetKey({ venue, contract, date, topic }: Sheet<ResultTopic>): Key {
  return [venue, contract, date, topic];
}

function sheetsOf<T extends ResultTopic>(
  store: Store,
  topics: readonly T[],
  { venue, contract, effective, notice, account }: ResultFilters,
  after: Key | undefined,
): Iterable<Sheet<T>> {
  const where = new Conditions()
    .and(`topic IN (${topics.map(() => '?').join(', ')})`, ...topics)
    .and('venue = ?', venue)
    .and('contract = ?', contract)
    .and('date = ?', effective)
    .and('(venue, contract, date, topic) >= (?, ?, ?, ?)', after?.[0], after?.[1], after?.[2], after?.[3])
    .and('sheet IN (SELECT sheet FROM counts WHERE notice = ? AND standing > 0)', notice)
    .and('EXISTS (SELECT 1 FROM results r WHERE r.account = ? AND r.sheet = s.sheet)', account);
  return store.iterate(
    `SELECT * FROM sheets s WHERE ${where.sql} ORDER BY venue, contract, date, topic`,
    ...where.values,
  );
}

function rowsOn(
  store: Store,
  sheet: number,
  { account, notice, expiry }: ResultFilters,
  { after, limit }: Window,
): Found[] {
  const where = new Conditions()
    .and('r.sheet = ?', sheet)
    .and('r.account = ?', account)
    .and('t.notice = ?', notice);
  // With one lower bound the index is entered at the right row, not at the start of the expiry.
  if (after === undefined) where.and('r.line >= ?', expiry);
  else if (account === undefined) where.and('(r.line, r.account) > (?, ?)', after[0], after[1]);
  else where.and('r.line > ?', after[0]);
  where.and('r.line < ?', expiry && `${expiry}~`);
  return store.all(
    `SELECT r.line, ${PACKED_COLUMNS}
     FROM results r ${account === undefined ? '' : 'INDEXED BY results_by_account'} CROSS JOIN terms t USING (terms)
     WHERE ${where.sql} ORDER BY r.line, r.account LIMIT ?`,
    ...where.values,
    limit,
  );
}
