import type { Table } from '../find-table.ts';
import { refusal } from '../findings.ts';
import { quoted } from '../grid.ts';
import { repeatCheck, type RepeatCheck } from '../repeats.ts';
import { wordsOf, type UnusedColumn } from './unused-columns.ts';

const OF_ONE_TRADE =
  /^(?:(?:trade|trd|deal|transaction|txn|order|exec|execution|fill|ticket) (?:id|no|nr|nbr|num|number|ref|reference|seq|time|timestamp)|(?:exec|execution|fill) price|open close(?: indicator)?)$/;
const TRADE_DATE = /^(?:trade|deal|transaction|execution) ?date$/;

/** A statement of positions may have one of these. Beside a trade date, they describe trades. */
const OF_A_TRADE_OR_POSITION = /^(?:(?:trade|deal) ?price|buy sell|b s|action|commissions?)$/;

const ADVICE = 'give one row for each account and series, with what it holds';

/** Each position is an absolute statement, so of several trades only the last would count. */
export function refuseTradeList(
  { header, layout }: Table,
  unused: readonly UnusedColumn[],
  file: string,
): void {
  if (layout.dated !== 'as_of') return;
  const titled = (pattern: RegExp): string[] => header.titles.filter((title) => pattern.test(wordsOf(title)));
  const [dates, others] = [titled(TRADE_DATE), titled(OF_A_TRADE_OR_POSITION)];
  const marks = [
    ...unused
      .filter(({ words, sample }) => OF_ONE_TRADE.test(words) && sample.some((cell) => cell !== ''))
      .map(({ title }) => title),
    ...(dates.length > 0 && others.length > 0 ? [...dates, ...others] : []),
  ];
  if (marks.length > 0)
    throw refusal(
      file,
      `is a table of trades, not of positions, to judge by ${marks.map(quoted).join(', ')}: ${ADVICE}`,
      header.line,
    );
}

/** Where the rows are dated by trade date, two for one position may be trades that add up. */
export function tradeDateCheck({ header }: Table): RepeatCheck | undefined {
  const title = header.titles[header.fields.find(({ name }) => name === 'as_of')?.at ?? -1] ?? '';
  if (!TRADE_DATE.test(wordsOf(title))) return undefined;
  const checkRepeat = repeatCheck();
  return (fact, line, series) =>
    fact.type === 'position' && checkRepeat({ ...fact, asOf: '2000-01-03' }, line, series)
      ? `has the account and series of an earlier row, under another ${quoted(title)}. If they are trades, ${ADVICE}. If each is a position on its day, call the column as_of`
      : undefined;
}
