import { ACCOUNT_TYPES, STATED_TERMS, type PositionFact } from '@exdate/book';
import { z } from 'zod';
import { fault, type Checked } from './faults.ts';
import { LIMITS } from './limits.ts';
import { noVersion, sequence, seriesRow, type Row } from './rows.ts';
import { BAD, plainSeries, remembering } from './series.ts';
import * as value from './values.ts';

const { maybe } = value;
const lots = maybe(value.wholeNumber(0, LIMITS.lots));

/** What tells whose a position is and where it came from. Each has few values, even in a large book. */
const ORIGIN = {
  // In an id, a colon ends the member.
  member: maybe(value.name.refine((name) => !name.includes(':'), 'must not hold a colon')),
  account_type: maybe(value.oneOf(ACCOUNT_TYPES)),
  terms: maybe(value.oneOf(STATED_TERMS)),
  source: maybe(value.name),
  revision: maybe(value.wholeNumber(1, LIMITS.sequence)),
  no_version: noVersion,
  file: maybe(value.name),
};

const known = {
  lots: remembering(lots),
  sequence: remembering(sequence),
  member: remembering(ORIGIN.member),
  accountType: remembering(ORIGIN.account_type),
  terms: remembering(ORIGIN.terms),
  source: remembering(ORIGIN.source),
  revision: remembering(ORIGIN.revision),
  noVersion: remembering(ORIGIN.no_version),
  file: remembering(ORIGIN.file),
};

/** A position with nothing wrong and nothing to tidy is taken as it is. Any other gets the full check. */
export function parsePosition(row: Row): Checked<PositionFact> {
  const { account, as_of: asOf } = row;
  const long = isCount(row.long, LIMITS.lots) ? row.long : known.lots(row.long);
  const short = isCount(row.short, LIMITS.lots) ? row.short : known.lots(row.short);
  const sequence = isCount(row.sequence, LIMITS.sequence)
    ? row.sequence
    : (known.sequence(row.sequence) ?? 1);
  const isPlain =
    typeof long === 'number' &&
    typeof short === 'number' &&
    sequence !== BAD &&
    row.quantity === undefined &&
    typeof asOf === 'string' &&
    asOf.length === 10 &&
    value.readDay(asOf) === asOf &&
    typeof account === 'string' &&
    account !== '' &&
    value.readName(account.trim()) === account;
  const series = isPlain ? plainSeries(row) : undefined;
  if (!isPlain || !series) return parsePositionFully(row);

  const member = known.member(row.member);
  const accountType = known.accountType(row.account_type);
  const terms = known.terms(row.terms);
  const source = known.source(row.source);
  const revision = known.revision(row.revision);
  const noVersion = known.noVersion(row.no_version);
  const file = known.file(row.file);
  if (
    member === BAD ||
    accountType === BAD ||
    terms === BAD ||
    source === BAD ||
    revision === BAD ||
    noVersion === BAD ||
    file === BAD ||
    (noVersion && series.version !== '')
  )
    return parsePositionFully(row);
  return {
    value: {
      type: 'position',
      account,
      long,
      short,
      asOf,
      sequence,
      series,
      member,
      accountType,
      terms,
      source,
      revision,
      noVersion,
      file,
    },
  };
}

function isCount(count: unknown, most: number): count is number {
  return (
    typeof count === 'number' &&
    Number.isInteger(count) &&
    count >= 0 &&
    count <= most &&
    !Object.is(count, -0)
  );
}

export const parsePositionFully = seriesRow(
  z.object({
    account: value.name,
    long: lots,
    short: lots,
    quantity: maybe(value.wholeNumber(-LIMITS.lots, LIMITS.lots)),
    as_of: value.day,
    sequence,
    ...ORIGIN,
  }),
  (row, series): Checked<PositionFact> => {
    const {
      account,
      quantity,
      as_of: asOf,
      sequence = 1,
      member,
      account_type: accountType,
      terms,
      source,
      revision,
      no_version: noVersion,
      file,
    } = row;
    let { long, short } = row;
    if (long === undefined && short === undefined) {
      if (quantity === undefined)
        return fault('long', 'and short are both missing, and there is no quantity');
      [long, short] = [Math.max(quantity, 0), Math.max(-quantity, 0)];
    }
    [long, short] = [long ?? 0, short ?? 0];
    if (quantity !== undefined && quantity !== long - short)
      return fault('quantity', `${quantity} is not long ${long} less short ${short}`);
    return {
      value: {
        type: 'position',
        account,
        long,
        short,
        asOf,
        sequence,
        series,
        member,
        accountType,
        terms,
        source,
        revision,
        noVersion,
        file,
      },
    };
  },
);
