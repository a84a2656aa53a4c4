import type { PositionFact } from '@exdate/book';
import { LIMITS } from '@exdate/messages';
import { textOf, type Cell, type TableRow } from './grid.ts';
import type { Header } from './header.ts';

const OWN_COLUMNS = ['account', 'member', 'long', 'short', 'quantity'];
const VARY_MOST = ['strike', 'symbol'];
const MOST_REMEMBERED = 100_000;

/** Spellings that no convention, guard or check can change. */
const PLAIN_ACCOUNT = new RegExp(`^[\\wÀ-ž][ -~À-ž]{0,${LIMITS.nameLength - 1}}$`);
const PLAIN_MEMBER = /^\w[\w.-]{0,30}$/;
const PLAIN_LOTS = /^-?\d+$/;

/** A position that has had the full check. */
export interface CheckedRow {
  readonly fact: PositionFact;
  /** The same for equal series in one file. */
  readonly series: number;
  /** Its number among the kept positions' rows, once it has one. */
  keptAs?: number;
}

/** A level for each shared cell, so that finding a row builds no key. */
interface TrieNode {
  next?: Map<Cell | undefined, TrieNode>;
  checked?: CheckedRow;
}

/**
 * A book is many accounts in few series, and the full check of a row takes ten times as long as reading it. So
 * a row that differs from a checked one only by a plain account and plain lots takes the rest from that one.
 */
export class KnownPositions {
  private root: TrieNode = {};
  private remembered = 0;
  private readonly shared: readonly number[];
  private readonly places: Readonly<Record<string, number | undefined>>;

  constructor({ fields }: Header) {
    this.places = Object.fromEntries(fields.map(({ name, at }) => [name, at]));
    // The strike and the symbol vary most, and the fewest maps are needed when they come last.
    this.shared = fields
      .filter(({ name }) => !OWN_COLUMNS.includes(name))
      .sort((a, b) => VARY_MOST.indexOf(a.name) - VARY_MOST.indexOf(b.name))
      .map(({ at }) => at);
  }

  remember({ cells }: TableRow, checked: CheckedRow): void {
    if (this.places.side !== undefined) return;
    if (this.remembered >= MOST_REMEMBERED) [this.root, this.remembered] = [{}, 0];
    let node = this.root;
    for (const at of this.shared) {
      const next = node.next?.get(cells[at]) ?? {};
      (node.next ??= new Map()).set(cells[at], next);
      node = next;
    }
    if (node.checked === undefined) this.remembered += 1;
    node.checked = checked;
  }

  /** The last checked row with the same cells, apart from the holder and the lots. */
  rowLike({ cells }: TableRow): CheckedRow | undefined {
    let node: TrieNode | undefined = this.root;
    for (const at of this.shared) node = node?.next?.get(cells[at]);
    return node?.checked;
  }

  /** Undefined when the row needs the full check. */
  factOf({ cells }: TableRow, like: CheckedRow): PositionFact | undefined {
    const account = cells[this.places.account ?? -1];
    const lots = this.lotsIn(cells);
    if (typeof account !== 'string' || !PLAIN_ACCOUNT.test(account) || lots === undefined) return undefined;
    const member = this.places.member === undefined ? undefined : cells[this.places.member];
    if (member !== undefined && (typeof member !== 'string' || !PLAIN_MEMBER.test(member))) return undefined;
    return { ...like.fact, account, member, long: lots.long, short: lots.short };
  }

  private lotsIn(cells: TableRow['cells']): Pick<PositionFact, 'long' | 'short'> | undefined {
    const { places } = this;
    const net = places.quantity === undefined ? undefined : plainLots(cells[places.quantity]);
    if (places.long === undefined && places.short === undefined) {
      return net === undefined ? undefined : { long: Math.max(net, 0), short: Math.max(-net, 0) };
    }
    const longCell = cells[places.long ?? -1] ?? '';
    const shortCell = cells[places.short ?? -1] ?? '';
    if (longCell === '' && shortCell === '') return undefined;
    const long = plainLots(longCell || '0');
    const short = plainLots(shortCell || '0');
    if (long === undefined || short === undefined || long < 0 || short < 0) return undefined;
    return places.quantity === undefined || net === long - short ? { long, short } : undefined;
  }
}

function plainLots(cell: Cell | undefined): number | undefined {
  if (typeof cell === 'object' && cell.type !== 'number') return undefined;
  const text = textOf(cell);
  if (text.length > 15 || !PLAIN_LOTS.test(text)) return undefined;
  const lots = Number(text) || 0;
  return Math.abs(lots) <= LIMITS.lots ? lots : undefined;
}
