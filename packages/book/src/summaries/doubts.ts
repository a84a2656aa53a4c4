import { seriesKey, seriesName } from '@exdate/rules';
import type { Doubt } from '../lineage/lineage.ts';
import { rescaled } from '../lineage/rescaling.ts';
import type { Remark } from '../lines/line.ts';
import type { MaturityState } from '../store/state.ts';
import { latestIn, toDay } from '../store/statements.ts';

/** Enough to fill a status, so that a fact's cost does not grow with the number in doubt. */
const MOST_NAMED = 21;

/** Names the positions that wait. A later statement in any of the series in question settles one. */
export function positionsInDoubt(doubt: Doubt, { listings }: MaturityState): Remark[] {
  const { listing, from, until, notice, between, rescaling, corrected = notice.id } = doubt;
  const related = [listing, ...between.flatMap((series) => listings.get(seriesKey(series)) ?? [])];
  const choice = rescaling
    ? 'has no clear number of lots'
    : between.length > 1
      ? `could be ${between.map(seriesName).join(' or ')}`
      : 'has no one place in this contract';
  const remarks: Remark[] = [];

  for (const [account, statements] of listing.accounts) {
    const stated = latestIn(statements, from, until);
    if (!stated || stated.long + stated.short === 0 || (rescaling && rescaled(stated, rescaling))) continue;
    if (related.some(({ accounts }) => latestIn(accounts.get(account), stated.day + 1, Infinity))) continue;
    const position = `${account} in ${seriesName(listing.series)} as of ${toDay(stated.day)}`;
    remarks.push({
      notice: notice.id,
      kind: 'waiting',
      text: `a new statement of ${position}, which ${choice} since ${corrected} was corrected`,
    });
    if (remarks.length === MOST_NAMED) break;
  }
  return remarks;
}
