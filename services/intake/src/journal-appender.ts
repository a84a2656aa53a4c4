import { contractOf, partitionOf, type InputFact } from '@exdate/book';
import type { Writer } from '@exdate/log';
import { encodeFact, keyOfFact } from '@exdate/messages';
import { copyToReference, journalSchemaChoice, type Deployment, type LogReference } from '@exdate/runtime';

/** Appends a checked fact to its contract's partition, or to every partition. `reference` gains what it states. */
export type JournalAppender = (fact: InputFact, reference: LogReference) => void;

export function journalAppender(deployment: Deployment, writer: Writer): JournalAppender {
  const { schemas, layout, partitions } = deployment;
  const topic = deployment.name('journal');
  const schemaFor = journalSchemaChoice(layout.first_edition);
  return (fact, reference) => {
    const key = keyOfFact(fact);
    const value = encodeFact(schemas, fact, schemaFor(fact));
    const about = contractOf(fact);
    if (about)
      return writer.append(topic, partitionOf(about.venue, about.contract, layout.partitions), key, value);
    for (const partition of partitions) writer.append(topic, partition, key, value);
    if (reference.take(fact)) copyToReference(deployment, writer, fact);
  };
}
