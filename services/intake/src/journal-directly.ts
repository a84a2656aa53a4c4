import type { InputFact } from '@exdate/book';
import { checkInput, inputOf } from '@exdate/messages';
import { journalledReference, NEWEST, publish, type Batches, type Deployment } from '@exdate/runtime';
import { IntakeTask } from './intake-task.ts';
import { journalAppender } from './journal-appender.ts';

/** A transaction ends with the batch that brings it to this many facts, so that an adjuster can follow. */
const BATCH_SIZE = 20_000;

/**
 * Checks facts as intake does and journals them in the order given, with no input topic in between. Only for
 * a scratch log of the newest edition: nothing here waits for what others have sent, and a failure leaves
 * some of the facts behind.
 */
export async function journalDirectly(deployment: Deployment, batches: Batches): Promise<void> {
  const { log, schemas } = deployment;
  const reference = await journalledReference(deployment);
  if (reference.edition.rulebook.edition !== NEWEST)
    throw new Error('Only a log of the newest edition takes facts directly');

  const refused: InputFact[] = [];
  const writer = await log.claim(`${deployment.group('intake')}.0`);
  try {
    const append = journalAppender(deployment, writer);
    let uncommitted = 0;
    for await (const facts of batches) {
      for (const fact of facts) {
        const checked = checkInput(schemas, fact, reference.contextFor(inputOf(fact)));
        if (checked.type === 'refused') refused.push(fact);
        else append(checked, reference);
        if (writer.full) await writer.flush();
      }
      uncommitted += facts.length;
      if (uncommitted < BATCH_SIZE) continue;
      await writer.commit();
      uncommitted = 0;
    }
    await writer.commit();
  } finally {
    await writer.close();
  }
  if (refused.length > 0) await reject(deployment, refused);
}

/** A reject names its input's topic and offset, so these take the usual way. */
async function reject(deployment: Deployment, facts: readonly InputFact[]): Promise<void> {
  await publish(deployment, [facts]);
  // The first partition has the inputs that wait for the others', so it goes last.
  for (const partition of deployment.partitions.toReversed()) {
    const task = await IntakeTask.start(deployment, partition);
    try {
      while (await task.step(0));
    } finally {
      await task.close();
    }
  }
}
