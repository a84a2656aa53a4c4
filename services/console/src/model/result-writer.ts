import { getOrAdd, type Result } from '@exdate/book';
import { adjustedSeries } from '@exdate/history';
import { memoized } from '@exdate/messages';
import { seriesKey } from '@exdate/rules';
import { packOwn, packShared } from './packing.ts';
import { placeOf, type Place } from './place.ts';
import type { Store } from './store.ts';

/** The results whose ids differ only in the account. */
interface Line {
  readonly sheet: number;
  readonly line: string;
  readonly stem: string;
  readonly isPosition: boolean;
  latest?: { readonly shared: object; readonly terms: number };
}

const AT = 'sheet = ? AND line = ? AND account = ?';
const BOOK = 'INSERT OR IGNORE INTO results VALUES (?, ?, ?, ?, ?, ?, ?)';
const KEEP_REVERSAL = 'INSERT OR IGNORE INTO past VALUES (?, ?, ?, ?, ?, ?, ?, 1)';
const KEEP_BOOKING = `INSERT OR IGNORE INTO past SELECT *, 0 FROM results WHERE ${AT}`;
const NOTICE_OF = `SELECT notice FROM terms WHERE terms = (SELECT terms FROM results WHERE ${AT})`;
const REMOVE = `DELETE FROM results WHERE ${AT}`;

/** In a position's id, the account follows the topic's prefix and the series' seven parts. */
const POSITION_STEM = /^(?:[^:]*:){8}/;

/** Keeps what stands apart from what no longer does, and counts it. */
export class ResultWriter {
  private readonly standing = new Map<string, Map<number, number>>();
  private readonly positions = new Map<string, number>();

  constructor(private readonly store: Store) {}

  add(result: Result): void {
    const { id, own, shared, revision, factIndex } = result;
    const account = 'account' in own ? own.account : '';
    const line = this.lineAt(id.slice(0, id.length - account.length));
    const notice = 'notice' in shared ? shared.notice : '';
    if (line.latest?.shared !== shared) line.latest = { shared, terms: this.termsOf(line, notice, result) };
    const row = [line.sheet, line.line, account, revision, factIndex, line.latest.terms, packOwn(result)];

    if (result.entry === 'reversal') {
      this.retire(line, account);
      this.store.run(KEEP_REVERSAL, ...row);
      return;
    }
    if (this.store.run(BOOK, ...row).changes === 0) {
      this.retire(line, account);
      this.store.run(BOOK, ...row);
    }
    this.count(line, notice, account, 1);
  }

  /** A position has left the book. */
  remove(id: string): void {
    const stem = POSITION_STEM.exec(id)?.[0] ?? id;
    this.retire(this.lineAt(stem), id.slice(stem.length));
  }

  flush(): void {
    for (const [notice, sheets] of this.standing) {
      for (const [sheet, change] of sheets) {
        this.store.run(
          'INSERT INTO counts VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET standing = standing + excluded.standing',
          notice,
          sheet,
          change,
        );
      }
    }
    for (const [account, change] of this.positions) {
      this.store.run(
        'INSERT INTO accounts VALUES (?, ?) ON CONFLICT DO UPDATE SET positions = positions + excluded.positions',
        account,
        change,
      );
    }
    this.standing.clear();
    this.positions.clear();
  }

  private retire(line: Line, account: string): void {
    const at = [line.sheet, line.line, account];
    const notice = line.isPosition
      ? ''
      : (this.store.get<{ notice: string }>(NOTICE_OF, ...at)?.notice ?? '');
    this.store.run(KEEP_BOOKING, ...at);
    if (this.store.run(REMOVE, ...at).changes > 0) this.count(line, notice, account, -1);
  }

  private count({ sheet, isPosition }: Line, notice: string, account: string, change: 1 | -1): void {
    const sheets = getOrAdd(this.standing, notice, () => new Map<number, number>());
    sheets.set(sheet, (sheets.get(sheet) ?? 0) + change);
    // An account is listed once it has any result, even if compaction has taken its last position.
    if (account !== '')
      this.positions.set(account, (this.positions.get(account) ?? 0) + (isPosition ? change : 0));
  }

  private readonly lineAt = memoized((stem: string): Line => {
    const place = placeOf(stem);
    if (!place) throw new Error(`${JSON.stringify(stem)} is not the id of a result`);
    return { sheet: this.sheetOf(place), line: place.line, stem, isPosition: place.topic === 'positions' };
  });

  private sheetOf({ venue, contract, date, topic }: Place): number {
    const key = [venue, contract, date, topic];
    const known = this.store.get<{ sheet: number }>(
      'SELECT sheet FROM sheets WHERE venue = ? AND contract = ? AND date = ? AND topic = ?',
      ...key,
    );
    return (
      known?.sheet ??
      Number(this.store.run('INSERT INTO sheets VALUES (NULL, ?, ?, ?, ?)', ...key).lastInsertRowid)
    );
  }

  private termsOf({ sheet, line, stem }: Line, notice: string, result: Result): number {
    const shared = packShared(result);
    // Only the latest are compared: a status has new terms at each revision, and a repeat costs one row.
    const latest = this.store.get<{ terms: number; shared: string }>(
      'SELECT terms, shared FROM terms WHERE sheet = ? AND line = ? ORDER BY terms DESC LIMIT 1',
      sheet,
      line,
    );
    if (latest?.shared === shared) return latest.terms;
    const leadsTo = result.topic === 'series-adjustments' ? seriesKey(adjustedSeries(result.shared)) : null;
    const row = [sheet, line, stem, notice, leadsTo, shared];
    return Number(
      this.store.run('INSERT INTO terms VALUES (NULL, ?, ?, ?, ?, ?, ?)', ...row).lastInsertRowid,
    );
  }
}
