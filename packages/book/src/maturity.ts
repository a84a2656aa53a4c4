import type { Day } from '@exdate/rules';
import type { Ledger } from './ledger.ts';
import type { Lineage } from './lineage/lineage.ts';
import type { SeriesNode } from './lineage/node.ts';
import { paired, type AccountLine, type Line } from './lines/line.ts';
import { linesOf } from './lines/lines-of.ts';
import type { Lines, Surroundings } from './lines/sheet.ts';
import type { Outbox, Work } from './outbox.ts';
import { accountsIn } from './store/listing.ts';
import type { Listing, MaturityState } from './store/state.ts';

type Drawn = Map<SeriesNode, Lines>;

const NO_LINES: Lines = { perAccount: [], once: [] };

/** A line, with the node whose holders it is for. */
interface Posting {
  readonly id: string;
  readonly line: AccountLine;
  readonly node: SeriesNode;
}

/**
 * Keeps what is published for one contract and expiry equal to what its facts imply. It stores no
 * account's results: what stood is worked out again from the lines and statements as they were.
 */
export class Maturity {
  private standing: Drawn;

  /** Takes the results under this lineage as published already. */
  constructor(
    readonly expiry: Day,
    readonly state: MaturityState,
    public lineage: Lineage,
    private readonly around: Surroundings,
    private readonly ledger: Ledger,
    private readonly outbox: Outbox,
  ) {
    this.standing = this.draw(lineage.nodes);
  }

  /** Changes one account's statements in some nodes. True when a series became held, or ceased to be. */
  restate(account: string, starts: readonly SeriesNode[], change: () => void): boolean {
    const nodes = withDescendants(starts);
    const before = nodes.map((node) => node.holding(account));
    change();
    const after = nodes.map((node) => node.holding(account));

    let turned = false;
    for (const [at, node] of nodes.entries()) {
      const wasHeld = node.holders > 0;
      node.holders += Number(after[at] !== undefined) - Number(before[at] !== undefined);
      turned ||= wasHeld !== node.holders > 0;
    }
    for (const [at, node] of nodes.entries()) {
      const was = this.standing.get(node) ?? NO_LINES;
      const is = turned ? this.redraw(node) : was;
      // Holding a series or not decides whether it has lines, and never what they say.
      for (const line of (after[at] ? is : was).perAccount)
        this.ledger.settleAccount(account, line, before[at], line, after[at]);
    }
    return turned;
  }

  /** After a price or a supplied value has changed, or a day has closed. */
  *refresh(nodes: Iterable<SeriesNode>): Work {
    const before = new Map([...nodes].map((node) => [node, this.standing.get(node) ?? NO_LINES]));
    const after = this.draw(before.keys());
    for (const [node, lines] of after) this.standing.set(node, lines);
    yield* this.settle(before, after);
  }

  /** After the adjustments, or the reading of statements, have changed. */
  *adopt(lineage: Lineage): Work {
    const before = this.standing;
    this.lineage = lineage;
    this.standing = this.draw(lineage.nodes);
    yield* this.settle(before, this.standing);
  }

  private draw(nodes: Iterable<SeriesNode>): Drawn {
    return new Map([...nodes].map((node) => [node, linesOf(node, this.around)]));
  }

  private redraw(node: SeriesNode): Lines {
    const lines = linesOf(node, this.around);
    this.ledger.settle((this.standing.get(node) ?? NO_LINES).once, lines.once);
    this.standing.set(node, lines);
    return lines;
  }

  private *settle(was: Drawn, is: Drawn): Work {
    const once = (drawn: Drawn): Line[] => [...drawn.values()].flatMap((lines) => lines.once);
    this.ledger.settle(once(was), once(is));
    for (const [before, after] of paired(postings(was), postings(is))) {
      if (before && after && isUnchanged(before, after)) continue;
      for (const account of accountsOf(before?.node, after?.node)) {
        this.ledger.settleAccount(
          account,
          before?.line,
          before?.node.holding(account),
          after?.line,
          after?.node.holding(account),
        );
        if (this.outbox.isFull) yield;
      }
    }
  }
}

export function withDescendants(starts: readonly SeriesNode[]): SeriesNode[] {
  const nodes: SeriesNode[] = [];
  for (const start of starts) {
    for (let node: SeriesNode | undefined = start; node && !nodes.includes(node); node = node.child)
      nodes.push(node);
  }
  return nodes;
}

function postings(drawn: Drawn): Posting[] {
  const held = [...drawn].filter(([node]) => node.holders > 0);
  return held.flatMap(([node, { perAccount }]) => perAccount.map((line) => ({ id: line.id, line, node })));
}

function isUnchanged(before: Posting, after: Posting): boolean {
  const perLot = ({ line }: Posting): string => ('payout' in line ? line.payout.perLot : '');
  return (
    before.node === after.node &&
    before.line.signature === after.line.signature &&
    perLot(before) === perLot(after)
  );
}

function accountsOf(before: SeriesNode | undefined, after: SeriesNode | undefined): Iterable<string> {
  const listings = new Set<Listing>();
  before?.listings(listings);
  after?.listings(listings);
  return accountsIn(listings);
}
