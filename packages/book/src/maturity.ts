import type { Day } from '@exdate/rules';
import type { Ledger } from './ledger.ts';
import type { Lineage } from './lineage/lineage.ts';
import type { SeriesNode } from './lineage/node.ts';
import { agree, isPaymentLine, paired, type AccountLine, type Line } from './lines/line.ts';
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
 * results: what stood is worked out again from the lines and statements as they were.
 */
export class Maturity {
  /** Of the nodes that statements have come for since their lines last changed. */
  private cached: Drawn = new Map();

  /** Takes the results under this lineage as published already. */
  constructor(
    readonly expiry: Day,
    readonly state: MaturityState,
    public lineage: Lineage,
    private around: Surroundings,
    private readonly ledger: Ledger,
    private readonly outbox: Outbox,
  ) {}

  /** Changes one account's statements in some nodes. True when a series became held, or ceased to be. */
  restate(account: string, starts: readonly SeriesNode[], change: () => void): boolean {
    const nodes = withDescendants(starts);
    const stood = nodes.map((node) => this.cached.get(node) ?? this.redraw(node));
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
      const was = stood[at] ?? NO_LINES;
      const is = turned ? this.redraw(node) : was;
      if (turned) this.ledger.settle(was.once, is.once);
      // Holding a series or not decides whether it has lines, and never what they say.
      for (const line of (after[at] ? is : was).perAccount)
        this.ledger.settleAccount(account, line, before[at], line, after[at]);
    }
    return turned;
  }

  /** Changes a price or a supplied value that some nodes depend on. */
  *reprice(nodes: readonly SeriesNode[], change: () => void): Work {
    // Only an adjustment or a handover has any use for these.
    const concerned = this.lineage.starts.length > 1 ? nodes : [];
    const before = this.draw(concerned);
    change();
    for (const node of nodes) this.cached.delete(node);
    if (concerned.length > 0) yield* this.settle(before, this.draw(concerned));
  }

  /** Moves on to the venue's last closed day, and to another lineage if there is one. */
  *advance(closed: Day, lineage: Lineage = this.lineage): Work {
    const [was, { expiry }] = [this.around.closed, this];
    // The first day's margin is due when the effective date closes, and a series leaves the day after its expiry.
    const fallsDue =
      lineage.starts.some((start) => was < start && start <= closed) || (was <= expiry && expiry < closed);
    const before = fallsDue || lineage !== this.lineage ? this.draw(this.lineage.nodes) : undefined;
    this.lineage = lineage;
    if (closed !== was) this.around = { ...this.around, closed };
    if (!before) return;
    this.cached = new Map();
    yield* this.settle(before, this.draw(lineage.nodes));
  }

  private draw(nodes: Iterable<SeriesNode>): Drawn {
    return new Map([...nodes].map((node) => [node, linesOf(node, this.around)]));
  }

  private redraw(node: SeriesNode): Lines {
    const lines = linesOf(node, this.around);
    this.cached.set(node, lines);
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
  const perLot = ({ line }: Posting): string => (isPaymentLine(line) ? line.payout.perLot : '');
  return before.node === after.node && agree(before.line, after.line) && perLot(before) === perLot(after);
}

function accountsOf(before: SeriesNode | undefined, after: SeriesNode | undefined): Iterable<string> {
  const listings = new Set<Listing>();
  before?.listings(listings);
  after?.listings(listings);
  return accountsIn(listings);
}
