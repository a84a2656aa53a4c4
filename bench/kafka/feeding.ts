import { createHash, randomUUID } from 'node:crypto';
import { partitionOf } from '@exdate/book';
import { readResults } from '@exdate/history';
import { encodeInput, inputOf, keyOfFact } from '@exdate/messages';

export const PARTITIONS = 4;

/** Writes facts to the input topics in an open transaction, so that the clock can start at its commit. */
export async function staged(deployment, batches, writer) {
  writer ??= await deployment.log.claim(`${deployment.prefix}.bench.${randomUUID()}`);
  for (const facts of batches) {
    for (const fact of facts) {
      const partition = fact.series ? partitionOf(fact.series.venue, fact.series.contract, PARTITIONS) : 0;
      writer.append(
        deployment.name(`in.${inputOf(fact)}`),
        partition,
        keyOfFact(fact),
        encodeInput(deployment.schemas, fact),
      );
      if (writer.full) await writer.flush();
    }
  }
  await writer.flush();
  return writer;
}

export async function sent(deployment, batches) {
  const writer = await staged(deployment, batches);
  await writer.commit();
  await writer.close();
}

/** How many records a topic has, and a digest of their business content that does not depend on their order. */
export async function contentOf(deployment, topic) {
  let [count, digest] = [0, 0n];
  for (const partition of deployment.partitions) {
    for await (const records of readResults(deployment, topic, partition)) {
      for (const { id, own = {}, shared = {} } of records) {
        const text = [id, ...Object.values(own), ...Object.values(shared)].join();
        digest = BigInt.asUintN(64, digest + createHash('sha1').update(text).digest().readBigUInt64BE());
        count += 1;
      }
    }
  }
  return `${count} records, ${digest.toString(16)}`;
}
