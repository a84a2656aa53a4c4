import type { Result, ResultTopic } from '@exdate/book';
import { decodeResult } from '@exdate/messages';
import type { Deployment } from '@exdate/runtime';

/** Reading this many records costs less than looking further for the first. */
const NEAR_ENOUGH = 2_000;

/** An offset before which all records were caused by facts up to an index. It is found by halving. */
export async function offsetAfterFact(
  deployment: Deployment,
  topic: ResultTopic,
  partition: number,
  factIndex: number,
): Promise<number> {
  let [low, high] = [0, (await deployment.ends(topic))[partition] ?? 0];
  while (high - low > NEAR_ENOUGH) {
    const middle = Math.floor((low + high) / 2);
    const [page] = await deployment.log.read([deployment.cursor(topic, partition, middle)]);
    const records = page?.records.filter(({ value }) => value !== null).slice(0, 1) ?? [];
    await deployment.schemas.prepare(topic, records);
    const value = records[0]?.value;
    if (value && decodeResult(deployment.schemas, topic, value).factIndex <= factIndex) low = middle;
    else high = middle;
  }
  return low;
}

/** The records of a topic that is kept whole, up to a fact. Only those with a wanted id are decoded. */
export async function* resultsUpTo<T extends ResultTopic>(
  deployment: Deployment,
  topic: T,
  partition: number,
  isWanted: (id: string) => boolean,
  factIndex = Infinity,
): AsyncIterable<Result<T>[]> {
  for await (const { records } of deployment.read(topic, partition)) {
    const results = records.flatMap(({ key, value }) =>
      value && isWanted(String(key)) ? decodeResult(deployment.schemas, topic, value) : [],
    );
    yield results.filter((result) => result.factIndex <= factIndex);
    if (results.some((result) => result.factIndex > factIndex)) return;
  }
}
