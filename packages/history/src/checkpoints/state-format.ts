import { dropWhere, type BookState, type ContractState, type ExpiryState } from '@exdate/book';
import type { Day, Venue } from '@exdate/rules';
import type { Saved } from '../replay.ts';
import { linesIn, partsOf, UnusableState } from './parts.ts';
import { fromJson, toJson } from './plain-json.ts';

/**
 * Names the shape of `Saved` and what its fields mean, and not a release. A test fails when the shape
 * changes. State in any other format is passed over.
 */
export const STATE_FORMAT = 1;

/** In this order, with each contract's expiries after it. So no line holds much of a book. */
type StateLine =
  | readonly ['replay', Omit<Saved, 'book'>]
  | readonly ['common', BookState['common']]
  | readonly ['contract', Omit<ContractState, 'expiries'>]
  | readonly ['expiry', Day, ExpiryState]
  | readonly ['end'];

export interface PackedState {
  readonly parts: Buffer[];
  /** Its size before compression, which is what it costs to write and to read. */
  readonly textBytes: number;
}

/** The replay must take no fact until this settles. Only the same `binding` unpacks it. */
export function packState(saved: Saved, binding: string): Promise<PackedState> {
  return partsOf(linesOf(saved), withFormat(binding));
}

/** With a venue, the book has had no fact about any other. Throws `UnusableState`. */
export async function unpackState(
  parts: AsyncIterable<Buffer> | Iterable<Buffer>,
  binding: string,
  venue?: Venue,
): Promise<Saved> {
  const isWanted = (code: Venue): boolean => code === (venue ?? code);
  let replay: Omit<Saved, 'book'> | undefined;
  let common: BookState['common'] | undefined;
  const contracts: ContractState[] = [];
  let contract: ContractState | undefined;
  for await (const text of storedLines(parts, binding)) {
    if (!contract && text.startsWith('["expiry"')) continue;
    const line = fromJson(text) as StateLine;
    if (line[0] === 'replay') replay = line[1];
    else if (line[0] === 'common') common = line[1];
    else if (line[0] === 'expiry') contract?.expiries.set(line[1], line[2]);
    else if (line[0] === 'contract') {
      contract = isWanted(line[1].venue) ? { ...line[1], expiries: new Map() } : undefined;
      if (contract) contracts.push(contract);
    } else if (replay && common) {
      dropWhere(common.venues, (code) => !isWanted(code));
      return { ...replay, book: { common, contracts } };
    }
  }
  throw cutShort();
}

/** Reads none of the book. Throws `UnusableState`. */
export async function unpackWithoutBook(
  parts: AsyncIterable<Buffer>,
  binding: string,
): Promise<Omit<Saved, 'book'>> {
  for await (const text of storedLines(parts, binding)) {
    const line = fromJson(text) as StateLine;
    if (line[0] === 'replay') return line[1];
  }
  throw cutShort();
}

export function* linesOf({ book, ...replay }: Saved): Generator<string, void, void> {
  const json = (...line: StateLine): string => toJson(line);
  yield json('replay', replay);
  yield json('common', book.common);
  for (const { expiries, ...contract } of book.contracts) {
    yield json('contract', contract);
    for (const [day, expiry] of expiries) yield json('expiry', day, expiry);
  }
  yield json('end');
}

export function storedLines(
  parts: AsyncIterable<Buffer> | Iterable<Buffer>,
  binding: string,
): AsyncIterable<string> {
  return linesIn(parts, withFormat(binding));
}

export function cutShort(): UnusableState {
  return new UnusableState('its last parts are missing');
}

function withFormat(binding: string): string {
  return `${STATE_FORMAT}\n${binding}`;
}
