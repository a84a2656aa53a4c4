import { contractOf, RESULT_TOPICS } from '@exdate/book';
import { decodeFact, decodeRecord, decodeResult, flatten } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';

/** Each partition's committed records. */
export async function recordsOf(deployment: Deployment, topic) {
  const partitions = [];
  for (const [partition, until] of (await deployment.ends(topic)).entries()) {
    partitions.push([]);
    for await (const { records } of deployment.read(topic, partition, { until }))
      partitions[partition].push(...records);
  }
  return partitions;
}

/** A result as a subscriber sees it. A position that leaves the book has only its id. */
export function resultOf(deployment: Deployment, topic, partition: number, { key, value }) {
  if (!value) return { topic, partition, id: String(key), entry: 'reversal' };
  return Object.assign(flatten(decodeResult(deployment.schemas, topic, value)), { topic, partition });
}

export async function readPublished(deployment: Deployment) {
  const topics = ['journal', 'rejects', 'seals', ...RESULT_TOPICS];
  const records = {};
  for (const topic of topics) records[topic] = await recordsOf(deployment, topic);
  const { schemas } = deployment;
  return {
    records,
    journal: inOneOrder(
      records.journal.map((partition) => partition.map(({ value }) => decodeFact(schemas, value))),
    ),
    rejects: records.rejects.flat().map(({ value }) => decodeRecord(schemas, 'rejects', value)),
    results: RESULT_TOPICS.flatMap((topic) =>
      records[topic].flatMap((all, partition) =>
        all.map((record) => resultOf(deployment, topic, partition, record)),
      ),
    ),
  };
}

/**
 * The journal's inputs in an order that agrees with every partition's. A fact that they all hold comes
 * once, with a place in each. Handovers are left out: they are the engine's own doing.
 */
function inOneOrder(partitions) {
  const common = [];
  const before = [];
  for (const [partition, facts] of partitions.entries()) {
    let passed = 0;
    for (const [at, fact] of facts.entries()) {
      const place = { partition, index: at + 1, fact };
      if (!contractOf(fact)) (common[passed++] ??= { fact, places: [] }).places.push(place);
      else if (!fact.type.startsWith('handover')) (before[passed] ??= []).push({ fact, places: [place] });
    }
  }
  return [...common, undefined].flatMap((entry, at) => [...(before[at] ?? []), ...(entry ? [entry] : [])]);
}
