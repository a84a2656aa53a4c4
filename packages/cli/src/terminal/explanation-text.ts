import type { Explanation } from '@exdate/history';
import { columns } from './layout.ts';

/** These cannot be voided, so their ids are of no use. */
const UNNAMED: readonly string[] = ['day-close', 'approval', 'settings', 'handover', 'handover-end'];

export function explanationText({
  id,
  topic,
  subject,
  stands,
  figure,
  steps,
  facts,
  revisions,
  after,
}: Explanation): string {
  const section = (title: string, rows: string[][]): string[] =>
    rows.length === 0 ? [] : ['', title, ...columns(rows).map((line) => `  ${line}`)];
  return [
    id,
    `${topic}: ${subject}: ${figure}${stands ? '' : ', since taken back'}`,
    ...section(
      'Working',
      steps.map(({ label, formula, exact, places, tick, result }) => [
        label,
        `${formula} = ${exact === undefined ? '' : `${exact}, rounded to ${tick === undefined ? `${places} places` : `a tick of ${tick}`}: `}${result}`,
      ]),
    ),
    ...section(
      `Facts, in journal partition ${facts[0]?.partition}`,
      facts.map(({ index, offset, text, id: fact, type }) => [
        `fact ${index}`,
        `offset ${offset}`,
        UNNAMED.includes(type) ? text : `${text}  [${fact}]`,
      ]),
    ),
    ...section(
      'Revisions',
      revisions.map(({ revision, entry, figure: then, factIndex, cause }) => [
        `revision ${revision}`,
        entry,
        then,
        `by fact ${factIndex}: ${cause}`,
      ]),
    ),
    ...(after
      ? [
          '',
          `Statements and revisions up to fact ${after.fact} (seal ${after.seal}) are left out. --whole-history lists them.`,
        ]
      : []),
  ].join('\n');
}
