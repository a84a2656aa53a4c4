import {
  ID_PREFIXES,
  partitionOf,
  RESULT_TOPICS,
  type Fact,
  type Result,
  type ResultTopic,
} from '@exdate/book';
import { decodeResult } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';
import { journalFrom, startsIn, type Start } from '../checkpoints/starts.ts';
import { NotInHistory } from '../not-in-history.ts';
import { offsetAfterFact, resultsUpTo } from '../published-records.ts';
import type { Journalled } from '../reading.ts';
import { Standing } from '../standing.ts';
import { isEarlyEnough, mayBeEarlyEnough } from './early-enough.ts';
import type { AdjustedSeries } from './evidence.ts';
import { explanationOf, type Explanation } from './explanation.ts';
import type { ExplanationSources } from './grounds.ts';

interface Place {
  readonly topic: ResultTopic;
  readonly partition: number;
}

/** Where the records of a result are, going by its id. */
export function locate(id: string, partitions: number): Place | undefined {
  const [prefix, venue, contract] = id.split(':', 3);
  const topic = RESULT_TOPICS.find((each) => ID_PREFIXES[each] === prefix);
  return topic && venue && contract !== undefined
    ? { topic, partition: partitionOf(venue, contract, partitions) }
    : undefined;
}

/** It begins from the nearest checkpoint that lies before all that the result rests on, unless told otherwise. */
export async function explain(
  deployment: Deployment,
  id: string,
  { wholeHistory = false }: { readonly wholeHistory?: boolean } = {},
): Promise<Explanation> {
  const place = locate(id, deployment.layout.partitions);
  for await (const start of place && !wholeHistory ? startsIn(deployment, place.partition) : []) {
    const sources = place && (await sourcesOf(deployment, id, place, start));
    if (!sources || !isEarlyEnough(start.checkpoint, sources)) continue;
    const { seal, facts } = start.checkpoint;
    return { ...explanationOf(sources), after: { seal: seal.number, fact: facts } };
  }
  const sources = place && (await sourcesOf(deployment, id, place, undefined));
  if (sources) return explanationOf(sources);
  throw new NotInHistory(
    `There is no result with the id ${JSON.stringify(id)}. Ids are in the first column of the reports.`,
  );
}

async function sourcesOf(
  deployment: Deployment,
  id: string,
  place: Place,
  start: Start | undefined,
): Promise<ExplanationSources | undefined> {
  const { found, hasLeft } = await recordsOf(deployment, id, place, start?.checkpoint.facts ?? 0);
  const [first, ...later] = found;
  if (!first || (start && !mayBeEarlyEnough(start.checkpoint, [first, ...later]))) return undefined;

  const causes = new Set(found.map(({ factIndex }) => factIndex));
  const facts: Journalled[] = [];
  for await (const page of journalFrom(deployment, place.partition, start)) {
    for (const entry of page)
      if (causes.has(entry.index) || couldBearOn(first, entry.fact)) facts.push(entry);
  }
  return {
    revisions: [first, ...later],
    hasLeft,
    adjustments: await adjustmentsAround(deployment, first),
    facts,
    firstEdition: deployment.layout.first_edition,
  };
}

async function recordsOf(
  deployment: Deployment,
  id: string,
  { topic, partition }: Place,
  afterFact: number,
): Promise<{ found: Result[]; hasLeft: boolean }> {
  const key = Buffer.from(id);
  const from = afterFact > 0 ? await offsetAfterFact(deployment, topic, partition, afterFact) : 0;
  const found: Result[] = [];
  let hasLeft = false;
  for await (const { records } of deployment.read(topic, partition, { from })) {
    for (const { value } of records.filter((record) => record.key?.equals(key))) {
      hasLeft = value === null;
      if (value) found.push(decodeResult(deployment.schemas, topic, value));
    }
  }
  return { found: found.filter(({ factIndex }) => factIndex > afterFact), hasLeft };
}

/** Those that stand in the result's venue and expiry. A rename may have left some in another partition. */
async function adjustmentsAround(deployment: Deployment, { shared }: Result): Promise<AdjustedSeries[]> {
  if (!('expiry' in shared)) return [];
  const isWanted = (id: string): boolean => {
    const [, venue, , expiry] = id.split(':', 4);
    return venue === shared.venue && expiry === shared.expiry;
  };
  const standing = new Standing('series-adjustments');
  for (const partition of deployment.partitions)
    for await (const results of resultsUpTo(deployment, 'series-adjustments', partition, isWanted))
      for (const result of results) standing.add(result);
  return [...standing].map((each) => each.shared);
}

function couldBearOn({ shared, own }: Result, fact: Fact): boolean {
  if (!('series' in fact)) return true;
  const isSameMaturity =
    'expiry' in shared && fact.series.expiry === shared.expiry && fact.series.venue === shared.venue;
  return isSameMaturity && (!('account' in fact) || ('account' in own && own.account === fact.account));
}
