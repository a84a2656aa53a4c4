import { PAYMENT_TOPICS } from '@exdate/book';
import { readJournal } from '@exdate/history';
import { sum } from '../model/fraction.ts';
import type { KnownFacts } from '../model/known-facts.ts';
import { standing } from '../model/standing.ts';
import { groupBy } from '../model/statements.ts';
import { differences, differencesFromModel, standingResults } from '../simulation/checks/comparison.ts';
import { missteps } from '../simulation/checks/exactly-once.ts';
import { recordsOf } from '../simulation/harness/published.ts';
import type { Scene } from './faults.ts';
import { readPayments } from './subscriber.ts';

/** Holds what the services published against the audit and the model. */
export async function verdictOn(scene: Scene, known: KnownFacts) {
  const audited = auditProblems(scene);
  const payments = await readPayments(scene);
  const journalled = await journalProblems(scene);
  const expected = standing(known);
  const stands = standingResults(payments);
  const owed = PAYMENT_TOPICS.flatMap((topic) => expected[topic]);
  const problems = [
    ...(await audited),
    ...journalled,
    ...missteps(payments),
    ...PAYMENT_TOPICS.flatMap((topic) => differencesFromModel(topic, expected[topic], stands(topic))),
    ...differences('net payments', netByAccount(owed), netByAccount(payments)),
  ];
  const reversals = payments.filter(({ entry }) => entry === 'reversal').length;
  return { problems, records: payments.length, reversals, payments: owed.length };
}

/** The plain sum of every record, as a subscriber that knows nothing of revisions would take it. */
function netByAccount(payments) {
  return [...groupBy(payments, ({ account, currency }) => `${account} ${currency}`)]
    .map(([name, own]) => `${name} ${own.reduce((net, { amount }) => net.plus(amount).round(2), sum([]))}`)
    .filter((line) => !line.endsWith(' 0'));
}

async function auditProblems({ fleet }: Scene): Promise<string[]> {
  const { status, stdout, stderr } = await fleet.call('audit', '--json');
  return status === 0
    ? JSON.parse(stdout).notes
    : [`exdate audit ended with status ${status}: ${stdout}${stderr}`];
}

/** The book would ignore a position that was journalled twice, so they are counted. */
async function journalProblems({ deployment }: Scene) {
  const sent = (await recordsOf(deployment, 'in.open-positions')).reduce(
    (count, { length }) => count + length,
    0,
  );
  let journalled = 0;
  for (const partition of deployment.partitions) {
    for await (const page of readJournal(deployment, partition))
      journalled += page.filter(({ fact }) => fact.type === 'position').length;
  }
  return sent === journalled ? [] : [`${sent} positions were sent, and ${journalled} journalled`];
}
