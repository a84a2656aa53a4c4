import { PAYMENT_TOPICS } from '@exdate/book';
import { readJournal } from '@exdate/history';
import { decodeInput } from '@exdate/messages';
import { sum } from '../model/fraction.ts';
import { groupBy } from '../model/group-by.ts';
import type { KnownFacts } from '../model/known-facts.ts';
import { standing } from '../model/standing.ts';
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

/** A checkpoint that was spoiled is a note until it is replaced. One that differs from the journal is a finding. */
async function auditProblems({ fleet }: Scene): Promise<string[]> {
  const { status, stdout, stderr } = await fleet.call('audit', '--json');
  return status === 0
    ? JSON.parse(stdout).notes.filter((note) => !note.includes('checkpoint'))
    : [`exdate audit ended with status ${status}: ${stdout}${stderr}`];
}

/** The book would ignore a position that was journalled twice, or a lost one that was later restated. */
async function journalProblems({ deployment }: Scene) {
  const sent = (await recordsOf(deployment, 'in.open-positions'))
    .flat()
    .map(({ value }) => describePosition(decodeInput(deployment.schemas, 'open-positions', value)));
  const journalled = [];
  for (const partition of deployment.partitions) {
    for await (const page of readJournal(deployment, partition))
      for (const { fact } of page) if (fact.type === 'position') journalled.push(describePosition(fact));
  }
  const counts = `${sent.length} positions were sent, and ${journalled.length} journalled`;
  return [
    ...(sent.length === journalled.length ? [] : [counts]),
    ...differences('journalled positions', sent, journalled),
  ];
}

function describePosition(fact): string {
  if (fact.type === 'refused') return `one that is refused: ${fact.reason}`;
  const { account, long, short, asOf, sequence } = fact;
  const { venue, contract, expiry, putCall, strike, lotSize, version } = fact.series;
  const series = [venue, contract, expiry, putCall, strike, lotSize, version].filter(Boolean).join(' ');
  return `${account} in ${series} as of ${asOf}, sequence ${sequence}: ${long} long, ${short} short`;
}
