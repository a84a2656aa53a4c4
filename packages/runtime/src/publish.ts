import { randomUUID } from 'node:crypto';
import { contractOf, partitionOf, type InputFact } from '@exdate/book';
import { encodeInput, inputOf, keyOfFact } from '@exdate/messages';
import type { Deployment } from './deployment.ts';

export type Batches = Iterable<readonly InputFact[]> | AsyncIterable<readonly InputFact[]>;

/** Sends facts to the input topics in one transaction: if the source throws, none of them is sent. */
export async function publish(deployment: Deployment, batches: Batches): Promise<void> {
  const { log, prefix, schemas, layout } = deployment;
  // A name of its own, so that two people who publish at once do not fence each other.
  const writer = await log.claim(`${prefix}.publish.${randomUUID()}`);
  try {
    for await (const facts of batches) {
      for (const fact of facts) {
        const about = contractOf(fact);
        const partition = about ? partitionOf(about.venue, about.contract, layout.partitions) : 0;
        writer.append(
          deployment.name(`in.${inputOf(fact)}`),
          partition,
          keyOfFact(fact),
          encodeInput(schemas, fact),
        );
        if (writer.full) await writer.flush();
      }
    }
    await writer.commit();
  } finally {
    await writer.close();
  }
}
