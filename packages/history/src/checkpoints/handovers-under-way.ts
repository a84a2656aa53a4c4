import type { Fact } from '@exdate/book';
import type { Deployment } from '@exdate/runtime';
import { readJournal } from '../reading.ts';
import type { Saved } from '../replay.ts';
import { isHandover, receiverOf, routeOf } from '../trail.ts';

/** Those that one partition had sent by its state, and that the other's state has not received. */
export async function handoversUnderWay(
  deployment: Deployment,
  states: readonly (Saved | undefined)[],
): Promise<Fact[]> {
  const owed = new Map<string, number>();
  for (const state of states)
    for (const [route, { sent, received }] of state?.trail.handovers ?? [])
      owed.set(route, (owed.get(route) ?? 0) + sent - received);

  const underWay: Fact[] = [];
  for (const [partition, state] of states.entries()) {
    const isOwed = (): boolean =>
      [...owed].some(([route, count]) => count > 0 && receiverOf(route, states.length) === partition);
    if (!isOwed()) continue;
    const after = state && { facts: state.book.common.facts, offset: state.offset };
    // They were committed before their sender's checkpoint was written, but may lie behind an open transaction.
    const until = (await deployment.ends('journal', 'written'))[partition];
    for await (const page of readJournal(deployment, partition, { after, until })) {
      for (const { fact } of page) {
        if (!isHandover(fact)) continue;
        const count = owed.get(routeOf(fact)) ?? 0;
        if (count > 0) underWay.push(fact);
        owed.set(routeOf(fact), count - 1);
      }
      if (!isOwed()) break;
    }
  }
  return underWay;
}
