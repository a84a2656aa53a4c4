import { holderName, holderOf, type InputFact } from '@exdate/book';
import { daysSinceEpoch, seriesName, type Day, type Series } from '@exdate/rules';
import { FirstLines } from './first-lines.ts';
import { quoted } from './grid.ts';
import { numbering } from './numbering.ts';

/** Stands in for the date of a row that has none. No input can be this old. */
const ALWAYS = '1970-01-01';

/** Where two rows can both be true, keeping one would lose the other. */
const IF_BOTH_COUNT: Partial<Record<InputFact['type'], string>> = {
  position: 'If both count, add them up in one row',
  dividend:
    'If one is special, say which in a column "kind". If both count, number them 1 and 2 in a column "part"',
  'series-values': 'Put their values in one row',
};

/** `series` is the same for equal series in one file. */
export type RepeatCheck = (fact: InputFact, line: number, series: number) => string | undefined;

/**
 * Finds a statement that a file makes twice. Two such rows may be a correction or may be meant to add up, and
 * only their author knows which. `joins` may take the second as the rest of the first.
 */
export function repeatCheck(joins?: (earlierLine: number, fact: InputFact) => boolean): RepeatCheck {
  const firstLines = new FirstLines();
  const numberOf = numbering();

  return (fact, line, series) => {
    const { subject, name, date, sequence } = statementKeyOf(fact);
    const group = typeof subject === 'string' ? numberOf(subject) : series;
    const earlier = firstLines.claim([group, daysSinceEpoch(date), sequence], name, line);
    if (earlier === undefined || joins?.(earlier, fact)) return undefined;
    const about = typeof subject === 'string' ? subject : seriesName(subject);
    const what =
      fact.type === 'position' ? `position of ${quoted(name)} in` : `${fact.type.replace('-', ' ')} of`;
    return `repeats line ${earlier}: the ${what} ${about}${date === ALWAYS ? '' : ` on ${date}`}, sequence ${sequence}. ${IF_BOTH_COUNT[fact.type] ?? 'Keep one row'}, or give a correction a higher sequence`;
  };
}

interface StatementKey {
  readonly subject: Series | string;
  readonly name: string;
  readonly date: Day;
  readonly sequence: number;
}

function statementKeyOf(fact: InputFact): StatementKey {
  switch (fact.type) {
    case 'position':
      return {
        subject: fact.series,
        name: holderName(holderOf(fact)),
        date: fact.asOf,
        sequence: fact.sequence,
      };
    case 'price':
      return { subject: fact.series, name: '', date: fact.date, sequence: fact.sequence };
    case 'series-values':
      return { subject: fact.series, name: fact.notice ?? '', date: fact.date, sequence: fact.sequence };
    case 'close':
      return { subject: fact.isin, name: fact.venue ?? '', date: fact.date, sequence: fact.sequence };
    case 'holiday':
      return { subject: fact.venue, name: fact.isin ?? '', date: fact.date, sequence: fact.sequence };
    case 'contract-terms':
      return { subject: fact.contract, name: fact.venue, date: fact.from ?? ALWAYS, sequence: fact.sequence };
    case 'dividend':
      return {
        subject: fact.isin,
        name: `${fact.kind}${fact.part ?? ''}`,
        date: fact.exDate,
        sequence: fact.sequence,
      };
    default:
      throw new Error(`A table cannot hold a ${fact.type}`);
  }
}
