import { expiryIn, memoized, normalVersion, VENUES, type Series } from '@exdate/rules';
import { z } from 'zod';
import { check, fault, type Checked } from './faults.ts';
import * as value from './values.ts';

const seriesSchema = z.object({
  venue: value.venue,
  contract: value.contractCode,
  expiry: value.scalar((text) => {
    const valid = value.isMonth(text) || typeof value.readDay(text.slice(0, 11)) === 'string';
    return valid ? text : new value.Refusal('is not an expiry such as 2022-12 or 2022-12-16');
  }),
  put_call: value.maybe(
    value.scalar(
      (text) =>
        (['C', 'P'] as const).find((side) => side === text.toUpperCase()) ??
        new value.Refusal('is not C, P, or empty for a future'),
    ),
  ),
  strike: value.maybe(value.decimalValue('positive')),
  lot_size: value.decimalValue('positive', 4),
  version: value.maybe(value.name),
});

export function parseSeriesFully(row: unknown): Checked<Series> {
  const parsed = check(seriesSchema, row);
  return 'faults' in parsed ? parsed : seriesOf(parsed.value);
}

function seriesOf(columns: z.infer<typeof seriesSchema>): Checked<Series> {
  const { venue, contract, put_call: putCall = null, strike = null, lot_size: lotSize } = columns;
  if (putCall !== null && strike === null) return fault('strike', 'is missing, and an option needs one');
  if (putCall === null && strike !== null)
    return fault('put_call', `is missing, but there is a strike of ${strike}`);

  const given = columns.expiry;
  const expiry = value.isMonth(given) ? expiryIn(venue, contract, given) : given;
  if (expiry === undefined)
    return fault('expiry', `"${given}" has no fifth Friday for ${contract} to expire on`);
  const version = normalVersion(venue, columns.version ?? '');
  if (version === undefined) {
    return fault(
      'version',
      `${value.quoted(columns.version)} is not a version that ${VENUES[venue].name} uses`,
    );
  }
  return { value: { venue, contract, expiry, putCall, strike, lotSize, version } };
}

export const BAD = Symbol('bad');

/** A column has few distinct values even in a book of many series, so each is checked once. */
export function remembering<Value>(schema: z.ZodType<Value>): (cell: unknown) => Value | typeof BAD {
  const read = (cell: unknown): { value: Value | typeof BAD } => {
    const parsed = schema.safeParse(cell);
    return { value: parsed.success ? parsed.data : BAD };
  };
  const recall = memoized(read);
  return (cell) =>
    ((typeof cell === 'string' ? cell.length < 40 : !(cell instanceof Object)) ? recall(cell) : read(cell))
      .value;
}

const { shape } = seriesSchema;
const column = {
  venue: remembering(shape.venue),
  contract: remembering(shape.contract),
  expiry: remembering(shape.expiry),
  putCall: remembering(shape.put_call),
  strike: remembering(shape.strike),
  lotSize: remembering(shape.lot_size),
  version: remembering(shape.version),
};

type Cells = Readonly<Record<string, unknown>>;

let last: Series | undefined;

/** Undefined where the full check has a fault to name. A run of rows in one series gets one object. */
export function plainSeries(row: Cells): Series | undefined {
  return last && isSpeltAs(row, last) ? last : (last = checkedSeries(row));
}

/** A checked series passes the check again as it is. */
function isSpeltAs(row: Cells, series: Series): boolean {
  return (
    row.strike === series.strike &&
    row.put_call === series.putCall &&
    row.expiry === series.expiry &&
    row.contract === series.contract &&
    row.venue === series.venue &&
    row.lot_size === series.lotSize &&
    row.version === series.version
  );
}

function checkedSeries(row: Cells): Series | undefined {
  const venue = column.venue(row.venue);
  const contract = column.contract(row.contract);
  const expiry = column.expiry(row.expiry);
  const put_call = column.putCall(row.put_call);
  const strike = column.strike(row.strike);
  const lot_size = column.lotSize(row.lot_size);
  const version = column.version(row.version);
  if (
    venue === BAD ||
    contract === BAD ||
    expiry === BAD ||
    put_call === BAD ||
    strike === BAD ||
    lot_size === BAD ||
    version === BAD
  )
    return undefined;
  const series = seriesOf({ venue, contract, expiry, put_call, strike, lot_size, version });
  return 'value' in series ? series.value : undefined;
}

export function parseSeries(row: Cells): Checked<Series> {
  const series = plainSeries(row);
  return series ? { value: series } : parseSeriesFully(row);
}
