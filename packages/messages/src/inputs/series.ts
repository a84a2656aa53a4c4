import { expiryIn, normalVersion, VENUES, type Series } from '@exdate/rules';
import { z } from 'zod';
import { memoized } from '../memoized.ts';
import { check, fault, type Checked } from './faults.ts';
import * as value from './values.ts';

const COLUMNS = ['venue', 'contract', 'expiry', 'put_call', 'strike', 'lot_size', 'version'] as const;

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

function readSeries(row: unknown): Checked<Series> {
  const parsed = check(seriesSchema, row);
  if ('faults' in parsed) return parsed;
  const { venue, contract, put_call: putCall = null, strike = null, lot_size: lotSize } = parsed.value;
  if (putCall !== null && strike === null) return fault('strike', 'is missing, and an option needs one');
  if (putCall === null && strike !== null)
    return fault('put_call', `is missing, but there is a strike of ${strike}`);

  const given = parsed.value.expiry;
  const expiry = value.isMonth(given) ? expiryIn(venue, contract, given) : given;
  if (expiry === undefined)
    return fault('expiry', `"${given}" has no fifth Friday for ${contract} to expire on`);
  const version = normalVersion(venue, parsed.value.version ?? '');
  if (version === undefined) {
    return fault(
      'version',
      `${value.quoted(parsed.value.version)} is not a version that ${VENUES[venue].name} uses`,
    );
  }
  return { value: { venue, contract, expiry, putCall, strike, lotSize, version } };
}

const SEPARATOR = '\u001f';

const readJoined = memoized((joined: string) => {
  const cells = joined.split(SEPARATOR);
  return readSeries(Object.fromEntries(COLUMNS.map((column, at) => [column, cells[at]])));
});

/** A series is checked once however many rows name it, and those rows share one object. */
export function parseSeries(row: Readonly<Record<string, unknown>>): Checked<Series> {
  let joined = '';
  for (const column of COLUMNS) {
    const cell = row[column] ?? '';
    const plain =
      typeof cell === 'string' ? cell.length < 40 && !cell.includes(SEPARATOR) : Number.isSafeInteger(cell);
    if (!plain) return readSeries(row);
    joined += `${cell as string | number}${SEPARATOR}`;
  }
  return readJoined(joined);
}
