import { pairedById } from '../collections.ts';
import {
  isPaymentTemplate,
  type HolderTemplate,
  type SeriesTemplates,
  type SingleTemplate,
} from '../result-template.ts';
import type { SeriesNode } from '../series/node.ts';
import { accountsIn } from '../store/listing.ts';
import type { Listing } from '../store/state.ts';
import { amountOf, saysTheSame } from './comparison.ts';
import type { Ledger } from './ledger.ts';
import type { Publishing } from './output-buffer.ts';

/** The templates of some series at one moment. */
export type SeriesResults = ReadonlyMap<SeriesNode, SeriesTemplates>;

/** A template, with the node whose holders it is for. */
export interface Posting {
  readonly id: string;
  readonly template: HolderTemplate;
  readonly node: SeriesNode;
  /**
   * An earlier one with the same id. While a corrected rename is handed over account by account, some
   * holders are still on its old terms and some on the new.
   */
  readonly other?: Posting;
}

export function postingsOf(results: SeriesResults): Iterable<Posting> {
  const postings = new Map<string, Posting>();
  for (const [node, { perHolder }] of results) {
    for (const template of node.isHeld ? perHolder : [])
      postings.set(template.id, { id: template.id, template, node, other: postings.get(template.id) });
  }
  return postings.values();
}

/** Publishes the difference for every holder of some series, where no statement has changed between. */
export function* publishSeriesDifference(
  ledger: Ledger,
  was: SeriesResults,
  is: SeriesResults,
  postings: typeof postingsOf,
): Publishing {
  const once = (results: SeriesResults): SingleTemplate[] =>
    [...results.values()].flatMap((each) => each.once);
  ledger.publishDifference(once(was), once(is));

  for (const [before, after] of pairedById(postings(was), postings(is))) {
    if (before && after && isUnchanged(before, after)) continue;
    const template = (before ?? after)?.template;
    const published = template && isPaymentTemplate(template) && ledger.invariants.publishedUnder(template);
    const stood = { count: 0, net: 0n };
    for (const account of holdersOf(before, after)) {
      const old = postingFor(account, before);
      const current = postingFor(account, after);
      const had = old?.node.holding(account);
      if (old && had && isPaymentTemplate(old.template)) {
        stood.count += 1;
        stood.net += amountOf(old.template, had);
      }
      ledger.publishHolderDifference(
        account,
        old?.template,
        had,
        current?.template,
        current?.node.holding(account),
      );
      if (ledger.output.isFull) yield;
    }
    if (published) ledger.invariants.paymentsStood(template, published, stood);
  }
}

function isUnchanged(before: Posting, after: Posting): boolean {
  const perLot = ({ template }: Posting): string =>
    isPaymentTemplate(template) ? template.payout.perLot : '';
  return (
    before.node === after.node &&
    !before.other &&
    !after.other &&
    saysTheSame(before.template, after.template) &&
    perLot(before) === perLot(after)
  );
}

export function postingFor(account: string, posting: Posting | undefined): Posting | undefined {
  return posting?.other && !posting.node.holding(account) ? postingFor(account, posting.other) : posting;
}

export function holdersOf(...postings: (Posting | undefined)[]): Iterable<string> {
  const listings = new Set<Listing>();
  for (const first of postings)
    for (let posting = first; posting; posting = posting.other) posting.node.listings(listings);
  return accountsIn(listings);
}
