import { Book, contractOf, partitionOf } from '@exdate/book';
import { flatten } from '@exdate/messages';
import { addBusinessDays } from '../../model/calendar.ts';
import { replacedBy } from '../../model/governing.ts';
import { TABLES } from '../../model/standing.ts';
import { Random } from '../random.ts';
import { canonical, differences, standingResults } from './comparison.ts';

/** Where a result stands in its history, and evidence that is as of the time when it was booked. */
const INCIDENTAL = ['revision', 'fact_index', 'partition', 'source', 'settlement_price', 'reference_price'];

/** Guarantee 2: the accepted facts in another order, on another number of partitions, give the same. */
export function orderIndependence({ seed, journal, known, results }, Engine = Book) {
  const random = new Random(seed, 'order');
  const accepted = journal.filter(({ verdict }) => verdict === 'accepted').map(({ fact }) => fact);
  const again = applyAll(shuffle(accepted, known, random), random, Engine);
  const [first, second] = [results, again].map(standingResults);
  return [...TABLES, 'notice-status'].flatMap((topic) =>
    differences(`${topic} in another order`, first(topic).map(essence), second(topic).map(essence)),
  );
}

function essence(result) {
  const kept = { ...result };
  for (const column of INCIDENTAL) delete kept[column];
  if (result.amount) delete kept.ratio;
  if (result.amount) delete kept.adjusted_lot_size;
  // The conflicts are not among the accepted facts.
  if (result.warnings) kept.warnings = result.warnings.filter((text) => !text.startsWith('A conflicting'));
  return canonical(kept);
}

/** Any order in which no fact falls behind the window. Settings stay first: they govern what follows them. */
function shuffle(facts, known, random: Random) {
  const closes = facts.filter(({ type }) => type === 'day-close');
  const horizons = closes.map(({ venue, date }) => addBusinessDays(venue, date, -known.window));
  let closed = 0;
  const placed = facts.map((fact) => {
    if (fact.type === 'settings') return { fact, place: -1 };
    if (fact.type === 'day-close') return { fact, place: ++closed };
    const day = firstDayAffected(fact, known);
    const lastTurn = [...horizons, '9999'].findIndex((horizon) => day < horizon);
    return { fact, place: (closed > lastTurn ? closed : random.between(0, lastTurn)) + random.next() };
  });
  return placed.sort((a, b) => a.place - b.place).map(({ fact }) => fact);
}

function firstDayAffected(fact, known) {
  const noticeOf = (id) => known.notices.find((notice) => notice.id === id) ?? [];
  if (fact.type !== 'notice' && fact.type !== 'approval') return fact.asOf ?? fact.date ?? fact.exDate;
  const notice = fact.type === 'notice' ? fact.notice : noticeOf(fact.notice);
  const notices = [notice, ...replacedBy(notice).flatMap(noticeOf)];
  // A notice also tells what a dividend future is, which its earlier expiries need to know.
  const isDividendFuture = ({ series }) =>
    notice.contracts?.some(({ code, type }) => code === series.contract && type === 'dividend-future');
  const expiries = [...known.positions.holding(), ...known.prices.holding()]
    .filter(isDividendFuture)
    .map(({ series }) => series.expiry);
  return [...notices.flatMap(({ issued, effective }) => [issued, effective]), ...expiries].sort()[0];
}

/** Straight into the books, since an intake would put its own order on the facts. */
function applyAll(facts, random: Random, Engine) {
  const partitions = random.between(1, 2);
  const books = Array.from({ length: partitions }, (_, partition) => new Engine({ partition, partitions }));
  const [results, handovers] = [[], []];
  const apply = (fact) => {
    const about = contractOf(fact);
    for (const book of about ? [books[partitionOf(about.venue, about.contract, partitions)]] : books) {
      for (const output of [...book.apply(fact)].flat()) {
        if (output.topic === 'journal') handovers.push(output.fact);
        else if (output.topic !== 'rejects')
          results.push(Object.assign(flatten(output), { topic: output.topic }));
      }
    }
  };
  const promptness = random.pick([0, 0.3, 1]);
  for (const fact of facts) {
    apply(fact);
    while (handovers.length > 0 && random.chance(promptness)) apply(handovers.shift());
  }
  while (handovers.length > 0) apply(handovers.shift());
  return results;
}
