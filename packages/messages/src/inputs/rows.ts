import {
  NEWEST_EDITION,
  sortedBy,
  type InputFact,
  type PriceFact,
  type SeriesValuesFact,
} from '@exdate/book';
import { CONTRACT_TYPES, VENUES, type Series } from '@exdate/rules';
import { z } from 'zod';
import { whyNoBusinessDay, type Calendars } from './business-day.ts';
import { check, fault, type Checked } from './faults.ts';
import { LIMITS } from './limits.ts';
import { BAD, parseSeries, plainSeries, remembering } from './series.ts';
import * as value from './values.ts';

export type Row = Readonly<Record<string, unknown>>;

const { maybe } = value;
export const sequence = maybe(value.wholeNumber(0, LIMITS.sequence));
/** False is the same as absent. */
export const noVersion = maybe(value.yesOrNo).transform((given) => given || undefined);

/** Reports the faults of a row's series and of its other columns together. */
export function seriesRow<Columns, Fact>(
  schema: z.ZodType<Columns>,
  toFact: (columns: Columns, series: Series) => Checked<Fact>,
): (row: Row) => Checked<Fact> {
  return (row) => {
    const [columns, series] = [check(schema, row), parseSeries(row)];
    if ('value' in series && series.value.version !== '' && String(row.no_version) === 'true')
      return fault('no_version', `is true, but there is a version of ${series.value.version}`);
    if ('value' in columns && 'value' in series) return toFact(columns.value, series.value);
    return { faults: [series, columns].flatMap((part) => ('faults' in part ? part.faults : [])) };
  };
}

export function plainRow<Columns>(
  schema: z.ZodType<Columns>,
  toFact: (columns: Columns, calendarOf: Calendars) => Checked<InputFact>,
): (row: Row, calendarOf: Calendars) => Checked<InputFact> {
  return (row, calendarOf) => {
    const columns = check(schema, row);
    return 'faults' in columns ? columns : toFact(columns.value, calendarOf);
  };
}

const PRICE = { price: value.decimalValue('not-negative'), date: value.day, sequence, no_version: noVersion };
const known = {
  price: remembering(PRICE.price),
  date: remembering(PRICE.date),
  sequence: remembering(PRICE.sequence),
  noVersion: remembering(PRICE.no_version),
};

/** Each distinct cell is checked once. A row with a fault gets the full check, which names it. */
export function parsePrice(row: Row): Checked<PriceFact> {
  const series = plainSeries(row);
  const price = known.price(row.price);
  const date = known.date(row.date);
  const sequence = known.sequence(row.sequence) ?? 1;
  const noVersion = known.noVersion(row.no_version);
  const isPlain = series && price !== BAD && date !== BAD && sequence !== BAD && noVersion !== BAD;
  return isPlain && !(noVersion && series.version !== '')
    ? { value: { type: 'price', price, date, sequence, series, noVersion } }
    : parsePriceFully(row);
}

export const parsePriceFully = seriesRow(
  z.object(PRICE),
  ({ price, date, sequence = 1, no_version }, series): Checked<PriceFact> => ({
    value: { type: 'price', price, date, sequence, series, noVersion: no_version },
  }),
);

export const parseSeriesValues = seriesRow(
  z.object({
    date: value.day,
    sequence,
    notice: maybe(value.name),
    equalisation: maybe(value.decimalValue('any')),
    fair_value: maybe(value.decimalValue('not-negative')),
    volatility: maybe(
      value
        .decimalValue('positive')
        .refine((given) => Number(given) <= 3, 'must be a fraction up to 3: 0.25 for 25%'),
    ),
    adjusted_isin: maybe(value.isin),
    adjusted_strike: maybe(value.decimalValue('positive')),
    adjusted_lot_size: maybe(value.decimalValue('positive', 4)),
    no_version: noVersion,
  }),
  (row, series): Checked<SeriesValuesFact> => {
    const { date, sequence = 1, notice = null, equalisation = null, volatility = null } = row;
    const figures = {
      equalisation,
      fairValue: row.fair_value ?? null,
      volatility,
      adjustedIsin: row.adjusted_isin ?? null,
      adjustedStrike: row.adjusted_strike,
      adjustedLotSize: row.adjusted_lot_size,
    };
    if (series.strike === null && row.adjusted_strike !== undefined)
      return fault('adjusted_strike', 'is given, but a future has no strike');
    if (Object.values(figures).every((figure) => (figure ?? null) === null)) {
      return fault('equalisation', 'is missing, and so are fair_value, volatility and adjusted_isin');
    }
    return {
      value: { type: 'series-values', date, sequence, notice, ...figures, series, noVersion: row.no_version },
    };
  },
);

const SYMBOL = z.object({ symbol: maybe(value.symbol) });

export const parseClose = plainRow(
  z.object({
    isin: maybe(value.isin),
    symbol: z.unknown().optional(),
    date: value.day,
    price: value.decimalValue('positive'),
    sequence,
    // Before edition 2 this column was free, and some senders name the share's own market in it.
    venue: maybe(value.venue).catch(undefined),
  }),
  ({ isin, symbol, date, price, sequence = 1, venue }) => {
    // Beside an ISIN the symbol is not used, so it may be in any form.
    const named = check(SYMBOL, { symbol: isin === undefined ? symbol : undefined });
    if ('faults' in named) return named;
    const share = isin ?? named.value.symbol;
    if (share === undefined) return fault('isin', 'is missing');
    return { value: { type: 'close', isin: share, date, price, sequence, venue } };
  },
);

// These two are strict, because a misspelt `open` or tick that was skipped would change money in silence.

export const parseHoliday = plainRow(
  z.strictObject({
    venue: value.venue,
    date: value.day,
    isin: maybe(value.isin),
    open: maybe(value.yesOrNo),
    sequence,
  }),
  ({ venue, date, isin, open = false, sequence = 1 }) => ({
    value: { type: 'holiday', venue, date, isin, open, sequence },
  }),
);

export const parseContractTerms = plainRow(
  z.strictObject({
    venue: value.venue,
    contract: value.contractCode,
    type: value.oneOf(CONTRACT_TYPES),
    isin: maybe(value.isin),
    currency: maybe(value.currency),
    strike_tick: maybe(value.decimalValue('positive')),
    price_tick: maybe(value.decimalValue('positive')),
    from: maybe(value.day),
    sequence,
  }),
  ({ venue, contract, type: contractType, currency, from, sequence = 1, ...row }) => {
    const isin = row.isin ?? (VENUES[venue].codeIsSymbol ? contract : undefined);
    if (isin === undefined) return fault('isin', 'is missing');
    const ticks = { strikeTick: row.strike_tick, priceTick: row.price_tick };
    return {
      value: {
        type: 'contract-terms',
        venue,
        contract,
        contractType,
        isin,
        currency,
        ...ticks,
        from,
        sequence,
      },
    };
  },
);

export const parseDividend = plainRow(
  z.object({
    isin: value.isin,
    ex_date: value.day,
    amount: value.decimalValue('not-negative'),
    kind: maybe(value.oneOf(['ordinary', 'special'])),
    currency: maybe(value.currency),
    rate: maybe(value.exchangeRate),
    part: maybe(value.wholeNumber(1, LIMITS.listLength)),
    sequence,
  }),
  ({ isin, ex_date: exDate, amount, kind, currency = null, rate = null, part = 1, sequence = 1 }) => {
    if (currency === null && (rate ?? '1') !== '1')
      return fault('currency', `is missing, but there is a rate of ${rate}`);
    const unsaid = { kindAssumed: kind === undefined || undefined, part: part > 1 ? part : undefined };
    return {
      value: {
        type: 'dividend',
        isin,
        exDate,
        amount,
        kind: kind ?? 'ordinary',
        currency,
        rate,
        sequence,
        ...unsaid,
      },
    };
  },
);

export const parseDayClose = plainRow(
  z.object({ venue: value.venue, date: value.day, by: maybe(value.name), reason: maybe(value.reason) }),
  ({ venue, date, ...decision }, calendarOf) => {
    const why = whyNoBusinessDay(venue, date, calendarOf);
    return why === undefined
      ? { value: { type: 'day-close', venue, date, ...decision } }
      : fault('date', why);
  },
);

export const parseApproval = plainRow(
  z.object({ venue: value.venue, notice: value.name, approver: value.name, terms: maybe(z.string()) }),
  (approval) => ({ value: { type: 'approval', ...approval } }),
);

export const parseSettings = plainRow(
  z.strictObject({
    window: maybe(value.wholeNumber(1, LIMITS.windowDays)),
    second_approver: maybe(z.boolean()),
    strict: maybe(z.boolean()),
    balanced: maybe(z.boolean()),
    changes_only: maybe(z.boolean()),
    approve_all: maybe(z.boolean()),
    edition: maybe(
      value
        .wholeNumber(1, LIMITS.sequence)
        .refine(
          (edition) => edition <= NEWEST_EDITION.rulebook.edition,
          'is not an edition that this release has',
        ),
    ),
  }),
  ({ window = null, second_approver: secondApprover = null, edition = null, strict, balanced, ...row }) => ({
    value: {
      type: 'settings',
      window,
      secondApprover: row.approve_all ? true : secondApprover,
      edition,
      strict,
      balanced,
      changesOnly: row.changes_only,
      approveAll: row.approve_all,
    },
  }),
);

export const parseCompleteFile = plainRow(
  z.strictObject({
    venue: value.venue,
    date: value.day,
    source: maybe(value.name),
    revision: value.wholeNumber(1, LIMITS.sequence),
    rows: z.record(
      z.string().regex(/^[A-Za-z0-9][\w.-]{0,23}$/, 'is not a contract code'),
      value.wholeNumber(0, LIMITS.sequence),
    ),
  }),
  ({ venue, date, source, revision, rows: counts }) => {
    const rows = Object.entries(counts).map(([code, count]) => ({ contract: code.toUpperCase(), count }));
    if (new Set(rows.map(({ contract }) => contract)).size < rows.length)
      return fault('rows', 'names a contract twice');
    return {
      value: {
        type: 'complete-file',
        venue,
        date,
        source,
        revision,
        rows: sortedBy(rows, ({ contract }) => contract),
      },
    };
  },
);
