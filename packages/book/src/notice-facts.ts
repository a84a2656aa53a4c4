import { replacedIds, type Notice } from '@exdate/rules';
import type { Approval, Fact } from './facts.ts';
import { isSamePerson } from './notices/register.ts';
import type { Work } from './outbox.ts';
import type { Partition } from './partition.ts';
import { reject, rejectAsConflict, rejectAsLate } from './rejections.ts';
import type { VenueBook } from './venue-book.ts';

export function* takeNotice(partition: Partition, notice: Notice): Work {
  const fact = { type: 'notice', notice } as const;
  const venue = partition.venue(notice.venue);
  const earlier = venue.register.find(notice.id);
  if (earlier && JSON.stringify(earlier) === JSON.stringify(notice)) return;
  if (earlier) {
    const conflict = `The notice ${notice.id} came with other content`;
    return rejectAsConflict(partition, fact, conflict, earlier.effective, venue.concernedBy(earlier));
  }
  if (isTooLate(partition, fact, notice, venue)) return;
  venue.register.file({ notice, needsApproval: partition.common.settings.secondApprover });
  for (const contract of venue.concernedBy(notice)) yield* contract.replan();
}

export function* takeApproval(partition: Partition, fact: Approval): Work {
  const venue = partition.venue(fact.venue);
  const notice = venue.register.find(fact.notice);
  if (notice?.submittedBy !== undefined && isSamePerson(notice.submittedBy, fact.approver)) {
    return reject(
      partition,
      fact,
      'same-approver',
      `${fact.approver} submitted ${notice.id}, so someone else must approve it`,
    );
  }
  if (notice && isTooLate(partition, fact, notice, venue)) return;
  venue.register.approve(fact.notice, fact.approver);
  for (const contract of notice ? venue.concernedBy(notice) : []) yield* contract.replan();
}

/** A notice counts from its effective date, and cannot take back one that is already final. */
function isTooLate(partition: Partition, fact: Fact, notice: Notice, venue: VenueBook): boolean {
  const replaced = replacedIds(notice).flatMap((id) => venue.register.find(id) ?? []);
  const late = [notice, ...replaced].find(({ effective }) => effective < venue.horizon);
  if (late)
    rejectAsLate(
      partition,
      fact,
      `${late === notice ? late.id : `${notice.id} replaces ${late.id}, which`} is effective on ${late.effective}`,
      venue,
    );
  return late !== undefined;
}
