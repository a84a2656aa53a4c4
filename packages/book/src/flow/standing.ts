import { positionColumns } from '../difference/ledger.ts';
import { holdersOf, postingFor } from '../difference/series-difference.ts';
import { breakColumns } from '../difference/standing-breaks.ts';
import { stemFor } from '../holder.ts';
import type { StandingResult } from '../results.ts';
import { standingBreaks } from '../store/published.ts';
import type { Contract } from './contract.ts';

/** What a contract has standing on the compacted topics, whose past the log does not keep. */
export function* standingIn({ state, cache }: Contract): Iterable<StandingResult> {
  for (const template of state.published.summaries.get('statuses')?.values() ?? [])
    if (template.topic === 'notice-status')
      yield { topic: template.topic, id: template.id, own: {}, shared: template.shared };
  for (const each of standingBreaks(state.published))
    yield { topic: 'breaks', id: each.id, own: {}, shared: breakColumns(each) };

  for (const graph of cache.allGraphs.values()) {
    for (const posting of cache.edition.postingsOf(cache.resultsOf(graph))) {
      for (const holder of posting.template.topic === 'positions' ? holdersOf(posting) : []) {
        const { template, node } = postingFor(holder, posting) ?? posting;
        const held = node.holding(holder);
        if (!held || template.topic !== 'positions') continue;
        const own = positionColumns(holder, held);
        const id = stemFor(template.id, own.member) + own.account;
        yield { topic: template.topic, id, own, shared: template.shared };
      }
    }
  }
}
