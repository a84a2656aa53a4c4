import { partitionOf } from '@exdate/book';
import { decodeResult, encodeResult } from '@exdate/messages';
import { onChangedLog } from '../simulation/harness/wrapped-log.ts';

/** Of two partitions, the one that has the story's options. */
export const HOME = partitionOf('euronext-paris', 'TO1', 2);

export async function recordsIn(deployment, topic, partition = HOME) {
  const records = [];
  for await (const page of deployment.read(topic, partition)) records.push(...page.records);
  return records;
}

/** The same deployment with the same offsets, where `change` gives what has become of each record of a topic. */
export function withChanged(deployment, topic, change) {
  return onChangedLog(deployment, {
    async read(cursors, waitMs) {
      const pages = await deployment.log.read(cursors, waitMs);
      return pages.map((page, at) =>
        cursors[at].topic === deployment.name(topic)
          ? { ...page, records: page.records.flatMap((record) => change(record, cursors[at].partition)) }
          : page,
      );
    },
  });
}

/** The same deployment, once `positions` has only the latest record of each key, and no tombstone. */
export async function compacted(deployment) {
  const kept = [];
  for (const partition of deployment.partitions) {
    const records = await recordsIn(deployment, 'positions', partition);
    const latest = new Map(records.map((record) => [String(record.key), record]));
    kept.push(new Set([...latest.values()].filter(({ value }) => value).map(({ offset }) => offset)));
  }
  return withChanged(deployment, 'positions', (record, at) => (kept[at].has(record.offset) ? record : []));
}

export function edited({ schemas }, topic, record, own) {
  const result = decodeResult(schemas, topic, record.value);
  const value = encodeResult(schemas, { ...result, own: { ...result.own, ...own } });
  return { ...record, value: Buffer.from(value) };
}

export async function append(deployment, topic, { key, value }, partition = HOME) {
  const writer = await deployment.log.claim('forger');
  writer.append(deployment.name(topic), partition, key, value);
  await writer.commit();
}

/** What a report says of the log, without when and from where it was checked. */
export const verdictOf = ({ at, resumed, ...verdict }) => verdict;
