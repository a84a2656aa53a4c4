import { holderName, holderOf, type PositionFact } from '@exdate/book';
import { daysSinceEpoch, memoized, seriesKey } from '@exdate/rules';
import { crc32 } from '@node-rs/crc32';
import { FirstLines } from '../tables/first-lines.ts';
import { numbering } from '../tables/numbering.ts';
import { attributeOf, type FixmlElement } from './element.ts';

export interface Restatement {
  readonly earlierLine: number;
  /** In its lots, and in every party and term, so that it cannot be a second holding. */
  readonly isSame: boolean;
}

/** Finds a position that an earlier report has stated. Reports are counted, since all may be on one line. */
export function restatementCheck(): (fact: PositionFact, report: FixmlElement) => Restatement | undefined {
  const firstReports = new FirstLines();
  const [lines, checksums]: [number[], number[]] = [[], []];
  const numberOf = numbering();
  const dayNumber = memoized(daysSinceEpoch);

  return (fact, report) => {
    const naming = report.children.filter(({ name }) => name === 'Pty' || name === 'Instrmt');
    const checksum = crc32(
      [fact.long, fact.short, fact.accountType, attributeOf(report, 'Acct'), contentOf(naming)].join('\n'),
    );
    const key = [numberOf(seriesKey(fact.series)), dayNumber(fact.asOf), 0] as const;
    const earlier = firstReports.claim(key, holderName(holderOf(fact)), lines.length);
    if (earlier !== undefined)
      return { earlierLine: lines[earlier] ?? 0, isSame: checksums[earlier] === checksum };
    lines.push(report.line);
    checksums.push(checksum);
    return undefined;
  };
}

function contentOf(elements: readonly FixmlElement[]): string {
  return elements
    .map(({ attributes, children }) => {
      const pairs = Object.keys(attributes).map((name) => `${name}=${attributes[name]}`);
      return `${pairs.sort().join('\t')}(${contentOf(children)})`;
    })
    .sort()
    .join('\n');
}
