import { addDays, memoized, type Day } from '@exdate/rules';
import { getOrAdd } from '../collections.ts';

/**
 * One account's statements in one series, latest first, four numbers each. A million of these are held at
 * once, with the whole window's history. So where the same was also stated on some of the 30 days before, one
 * negative number follows in their place, with a bit for each day.
 */
export type Statements = readonly number[];

export interface Statement {
  readonly day: DayNumber;
  readonly sequence: number;
  readonly long: number;
  readonly short: number;
}

/** 20221206 */
export type DayNumber = number;

const WIDTH = 4;
const DAYS_IN_RUN = 30;
const numbers = new Map<Day, DayNumber>();
const days = new Map<DayNumber, Day>();

export function toDayNumber(day: Day): DayNumber {
  return numbers.get(day) ?? getOrAdd(numbers, day, () => Number(day.replaceAll('-', '')));
}

export function toDay(number: DayNumber): Day {
  return days.get(number) ?? getOrAdd(days, number, () => String(number).replace(/(\d\d)(\d\d)$/, '-$1-$2'));
}

/** The day before comes first, as it has the lowest bit. */
const daysBefore = memoized((day: DayNumber): readonly DayNumber[] =>
  Array.from({ length: DAYS_IN_RUN }, (_, bit) => toDayNumber(addDays(toDay(day), -1 - bit))),
);

function read(statements: Statements, at: number, day = statements[at] ?? 0): Statement {
  return {
    day,
    sequence: statements[at + 1] ?? 0,
    long: statements[at + 2] ?? 0,
    short: statements[at + 3] ?? 0,
  };
}

function repeatsAt(statements: Statements, at: number): number {
  const following = at + WIDTH < statements.length ? (statements[at + WIDTH] ?? 0) : 0;
  return following < 0 ? -following : 0;
}

/** Where the run after this one starts. */
function after(statements: Statements, at: number): number {
  return at + WIDTH + Math.sign(repeatsAt(statements, at));
}

/** In one run, the bit of the latest repeat before a day; -1 if there is none. */
function repeatBefore(statements: Statements, at: number, until: DayNumber): number {
  const repeats = repeatsAt(statements, at);
  if (repeats === 0) return -1;
  const days = daysBefore(statements[at] ?? 0);
  for (let bit = 0; repeats >> bit !== 0; bit++)
    if ((repeats >> bit) & 1 && (days[bit] ?? 0) < until) return bit;
  return -1;
}

function listOf(statements: Statements): Statement[] {
  const list: Statement[] = [];
  for (let at = 0; at < statements.length; at = after(statements, at)) {
    list.push(read(statements, at));
    const repeats = repeatsAt(statements, at);
    for (let bit = 0; repeats >> bit !== 0; bit++)
      if ((repeats >> bit) & 1) list.push(read(statements, at, daysBefore(statements[at] ?? 0)[bit]));
  }
  return list;
}

function fromList(latestFirst: readonly Statement[]): Statements {
  return latestFirst.reduceRight<Statements>(withLatest, []);
}

function withLatest(statements: Statements, { day, sequence, long, short }: Statement): Statements {
  const isRepeat = statements[1] === sequence && statements[2] === long && statements[3] === short;
  const bit = isRepeat ? daysBefore(day).indexOf(statements[0] ?? 0) : -1;
  const repeats = (repeatsAt(statements, 0) * 2 + 1) * 2 ** bit;
  if (bit < 0 || repeats >= 2 ** DAYS_IN_RUN) return statements.toSpliced(0, 0, day, sequence, long, short);
  // `| 0` keeps it a small integer, and the list with it.
  return statements.toSpliced(0, after(statements, 0), day, sequence, long, short, -repeats | 0);
}

/** The statement that holds among those dated from one day up to, but not on, another. */
export function latestIn(
  statements: Statements | undefined,
  from: DayNumber,
  until: DayNumber,
): Statement | undefined {
  for (let at = 0; statements !== undefined && at < statements.length; at = after(statements, at)) {
    const last = statements[at] ?? 0;
    const bit = last < until ? -1 : repeatBefore(statements, at, until);
    if (last >= until && bit < 0) continue;
    const day = bit < 0 ? last : (daysBefore(last)[bit] ?? 0);
    return day >= from ? read(statements, at, day) : undefined;
  }
  return undefined;
}

export function findStatement(
  statements: Statements,
  day: DayNumber,
  sequence: number,
): Statement | undefined {
  if (day > (statements[0] ?? 0)) return undefined;
  if (day === statements[0] && sequence === statements[1]) return read(statements, 0);
  return listOf(statements).find((each) => each.day === day && each.sequence === sequence);
}

export function withStatement(statements: Statements | undefined, statement: Statement): Statements {
  const { day, sequence, long, short } = statement;
  if (statements === undefined) return [day, sequence, long, short];
  if (day > (statements[0] ?? 0)) return withLatest(statements, statement);
  return fromList(
    [statement, ...listOf(statements)].sort((a, b) => b.day - a.day || b.sequence - a.sequence),
  );
}

export function withoutStatement(statements: Statements, { day, sequence }: Statement): Statements {
  return fromList(listOf(statements).filter((each) => each.day !== day || each.sequence !== sequence));
}

/** A complete file's rows, and the zeros that it implies, outrank a lone statement of the same number. */
export function sequenceOfRevision(revision: number): number {
  return revision + 0.5;
}

/** Undefined for a statement that is no row of a complete file. */
export function revisionOf({ sequence }: Pick<Statement, 'sequence'>): number | undefined {
  return Number.isInteger(sequence) ? undefined : Math.floor(sequence);
}

export function isOnlyOne(statements: Statements | undefined): boolean {
  return statements?.length === WIDTH;
}

export function statedSince(statements: Statements, day: DayNumber): Statements {
  return fromList(listOf(statements).filter((each) => each.day >= day));
}

/** Of the final statements only the last still matters, and not even that one if it is zero. */
export function trimmed(statements: Statements, finalBefore: DayNumber): Statements {
  for (let at = 0; at < statements.length; at = after(statements, at)) {
    const isFinal = (statements[at] ?? 0) < finalBefore;
    const bit = isFinal ? -1 : repeatBefore(statements, at, finalBefore);
    if (!isFinal && bit < 0) continue;
    const isHeld = (statements[at + 2] ?? 0) + (statements[at + 3] ?? 0) > 0;
    if (isFinal && !isHeld) return statements.slice(0, at);
    const repeats = repeatsAt(statements, at) & ((1 << (isHeld ? bit + 1 : bit)) - 1);
    if (repeats === repeatsAt(statements, at) && after(statements, at) === statements.length) break;
    const kept = statements.slice(0, at + WIDTH + Math.sign(repeats));
    if (repeats > 0) kept[at + WIDTH] = -repeats;
    return kept;
  }
  return statements;
}
