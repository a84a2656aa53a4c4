import {
  contractOf,
  factIdOf,
  getOrAdd,
  partitionOf,
  type Fact,
  type InputFact,
  type NoticeFact,
} from '@exdate/book';
import { decodeInput, rowOf } from '@exdate/messages';
import { journalledReference, type Deployment } from '@exdate/runtime';
import { voidedBy, withCarried } from './carried-facts.ts';
import { readJournal } from './reading.ts';

export interface Voiding {
  readonly facts: readonly InputFact[];
  /** Those that had lost a conflict with one of the facts. */
  readonly instead: readonly InputFact[];
}

/**
 * What must leave the book for it to be as if something had never come. The target is a fact's id, a
 * file's, `positions:VENUE:DATE` for all of that day's, or an override's.
 */
export async function factsToVoid(deployment: Deployment, target: string): Promise<Voiding> {
  const isNamed = (fact: InputFact): boolean =>
    factIdOf(fact) === target ||
    ('file' in fact && fact.file === target) ||
    (fact.type === 'position' && target === `positions:${fact.series.venue}:${fact.asOf}`) ||
    (fact.type === 'complete-file' && target === `positions:${fact.venue}:${fact.date}`);
  const ids = new Set<string>();
  await forEachFact(deployment, (fact) => {
    if (isNamed(fact) && !isRowOfFile(fact)) ids.add(factIdOf(fact));
  });

  const [facts, instead]: [InputFact[], InputFact[]] = [[], []];
  for (const [id, [first, ...later]] of await statedUnder(deployment, ids)) {
    if (!first) continue;
    // An id names the fact that stands. A file names its own rows, and leaves one that another file has too.
    const isGone = (fact: InputFact): boolean =>
      id === target ? contentOf(fact) === contentOf(first) : isNamed(fact);
    const [gone, rest] = [
      [first, ...later].filter(isGone),
      [first, ...later].filter((fact) => !isGone(fact)),
    ];
    facts.push(...gone.filter((fact) => !rest.some((other) => contentOf(other) === contentOf(fact))));
    if (isGone(first) && rest[0] && contentOf(rest[0]) !== contentOf(first)) instead.push(rest[0]);
  }
  return { facts, instead };
}

/** The notice that an id stands for, also one that was sent and is not journalled yet. */
export async function standingNotice(
  deployment: Deployment,
  venue: string,
  id: string,
): Promise<NoticeFact | undefined> {
  const [from] = await deployment.progress('intake', 'in.corporate-actions');
  const wanted = `notice:${venue}:${id}`;
  const [first] = (await statedUnder(deployment, new Set([wanted]), [0])).get(wanted) ?? [];
  if (first?.type === 'notice') return first;

  const context = (await journalledReference(deployment)).contextFor('corporate-actions');
  for await (const { records } of deployment.read('in.corporate-actions', 0, { from })) {
    for (const { value } of records) {
      const sent = decodeInput(deployment.schemas, 'corporate-actions', value, context);
      if (sent.type === 'notice' && factIdOf(sent) === wanted) return sent;
    }
  }
  return undefined;
}

/** For each id, the facts that bear it and have not been voided, in the order in which they came. */
async function statedUnder(
  deployment: Deployment,
  ids: ReadonlySet<string>,
  partitions?: number[],
): Promise<Map<string, InputFact[]>> {
  const stated = new Map<string, InputFact[]>();
  await forEachFact(
    deployment,
    (fact, isVoided) => {
      const id = isRowOfFile(fact) ? '' : factIdOf(fact);
      if (!ids.has(id)) return;
      const earlier = getOrAdd(stated, id, () => []);
      if (isVoided)
        stated.set(
          id,
          earlier.filter((each) => contentOf(each) !== contentOf(fact)),
        );
      else earlier.push(fact);
    },
    partitions,
  );
  return stated;
}

/** Each input once, from the first partition if all have it. */
async function forEachFact(
  deployment: Deployment,
  visit: (fact: InputFact, isVoided: boolean) => void,
  partitions = deployment.partitions,
): Promise<void> {
  const isHome = (fact: Fact, partition: number): fact is InputFact => {
    const about = contractOf(fact);
    const home = about ? partitionOf(about.venue, about.contract, deployment.layout.partitions) : 0;
    return (
      home === partition &&
      fact.type !== 'handover' &&
      fact.type !== 'handover-end' &&
      fact.type !== 'override'
    );
  };
  for (const partition of partitions) {
    for await (const page of readJournal(deployment, partition)) {
      for (const { fact } of page) {
        for (const each of voidedBy(fact)) if (isHome(each, partition)) visit(each, true);
        for (const each of withCarried(fact)) if (isHome(each, partition)) visit(each, false);
      }
    }
  }
}

/** Its closing message stands for it, and the book knows its rows. */
function isRowOfFile(fact: InputFact): boolean {
  return fact.type === 'position' && fact.revision !== undefined;
}

function contentOf(fact: InputFact): string {
  return JSON.stringify({ ...rowOf(fact), file: undefined, sourceText: undefined });
}
