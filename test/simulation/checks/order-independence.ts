import { Book, contractOf, partitionOf } from '@exdate/book';
import { flatten } from '@exdate/messages';
import { EDITIONS } from '@exdate/runtime';
import { replacedBy } from '../../model/governing.ts';
import { KnownFacts } from '../../model/known-facts.ts';
import { TABLES } from '../../model/standing.ts';
import { isUpgrade } from '../generator/editions.ts';
import { Random } from '../random.ts';
import { canonical, differences, standingResults } from './comparison.ts';

/** Where a result stands in its history, and evidence that is as of the time when it was booked. */
const INCIDENTAL = ['revision', 'fact_index', 'partition', 'source', 'settlement_price', 'reference_price'];

/** Guarantee 2: the accepted facts in another order, on another number of partitions, give the same. */
export function orderIndependence({ seed, deployment, journal, known, results }, Engine = Book) {
  const random = new Random(seed, 'order');
  const accepted = withoutVoided(
    journal.filter(({ verdict }) => verdict === 'accepted').map(({ fact }) => fact),
  );
  if (mayBeRenamedEarly(known) || isEarlyUnderCancelledRename(known)) return [];
  const firstEdition = deployment.layout.first_edition;
  const again = applyAll(shuffle(accepted, firstEdition, known, random), firstEdition, random, Engine);
  const [first, second] = [results, again].map(standingResults);
  const frozen = [first, second]
    .flatMap((side) => side('notice-status'))
    .filter((row) => hasFrozenDoubt(row, known));
  const isCompared = ({ id }) => !frozen.some((row) => row.id === id);
  const essences = (rows) => rows.filter(isCompared).map((row) => essence(row, known.edition));
  return [...TABLES, 'notice-status'].flatMap((topic) =>
    differences(`${topic} in another order`, essences(first(topic)), essences(second(topic))),
  );
}

/** Whether a cum day's file has moved to a new code that was in use goes by the book as it stood when the file came. */
function mayBeRenamedEarly(known) {
  const isInUse = (code, day) =>
    known.positions.all().some(({ series, asOf }) => series.contract === code && asOf < day);
  return known.files
    .all()
    .some(({ date, rows }) =>
      known.notices.some(
        ({ effective, contracts }) =>
          effective > date &&
          contracts.some(
            ({ becomes }) => rows.some(({ contract }) => contract === becomes) && isInUse(becomes, date),
          ),
      ),
    );
}

/**
 * A known gap. A new code learns its series' versions from handovers, and there are none if the rename was
 * cancelled before it was booked. A statement with no version is then booked, and otherwise waits.
 */
function isEarlyUnderCancelledRename(known) {
  const cancelled = known.notices.filter(({ status }) => status === 'cancelled').flatMap(replacedBy);
  return known.notices
    .filter(({ id }) => cancelled.includes(id))
    .some(({ effective, contracts }) =>
      known.positions
        .all()
        .some(
          ({ series, asOf, noVersion }) =>
            noVersion && asOf < effective && contracts.some(({ becomes }) => becomes === series.contract),
        ),
    );
}

/** A known gap. A later statement ends the wait for a doubtful one, but only until that has left the window. */
function hasFrozenDoubt({ waiting_reasons = [] }, known) {
  return waiting_reasons.some(
    ({ code, figures }) => code === 'position-terms-unclear' && figures.as_of < known.latestFirstOpenDay(),
  );
}

/** A void gives what would be had its facts never come, so the other order has neither it nor them. */
function withoutVoided(facts) {
  let kept = [];
  for (const fact of facts) {
    const isVoided = (each) =>
      fact.facts.some(
        (gone) =>
          canonical(gone) === canonical(each) ||
          (each.type === 'approval' && each.notice === gone.notice?.id),
      );
    if (fact.action === 'void') kept = kept.filter((each) => !isVoided(each));
    else kept.push(fact);
  }
  return kept;
}

function essence(result, edition: number) {
  const kept = { ...result };
  for (const column of INCIDENTAL) delete kept[column];
  if (result.amount) delete kept.ratio;
  if (result.amount) delete kept.adjusted_lot_size;
  // The conflicts are not among the accepted facts.
  if (result.warnings) kept.warnings = result.warnings.filter((text) => !text.startsWith('A conflicting'));
  // Edition 1 does not publish the codes that a book gives.
  if (edition === 1) kept.waiting_reasons = kept.warning_reasons = undefined;
  kept.warning_reasons &&= kept.warning_reasons.filter(({ code }) => code !== 'conflict-rejected');
  return canonical(kept);
}

/** These move the window or depend on it, so they keep their order. */
const isFixed = (fact) => fact.type === 'day-close' || fact.type === 'holiday' || isUpgrade(fact);

const FEED_COLUMNS = [
  'member',
  'terms',
  'source',
  'revision',
  'noVersion',
  'adjustedStrike',
  'adjustedLotSize',
];

const needsEdition2 = (fact) =>
  fact.type === 'contract-terms' ||
  (fact.type === 'close' && fact.venue) ||
  FEED_COLUMNS.some((column) => fact[column]);

/** Any order in which no fact falls behind the window. Other settings stay first: they govern what follows them. */
function shuffle(facts, firstEdition: number, known, random: Random) {
  const clock = new KnownFacts([], firstEdition);
  const horizons = [];
  let turnOfUpgrade = 0;
  for (const fact of facts.filter((each) => isFixed(each) || each.type === 'settings')) {
    const { edition } = clock;
    clock.take(fact);
    if (isFixed(fact)) horizons.push(clock.latestFirstOpenDay());
    if (clock.edition > edition) turnOfUpgrade = horizons.length;
  }

  let turn = 0;
  const placed = facts.map((fact) => {
    if (isFixed(fact)) return { fact, place: ++turn };
    if (fact.type === 'override') return { fact, place: facts.length + 1 };
    if (fact.type === 'settings') return { fact, place: -1 };
    const day = firstDayAffected(fact, known);
    const firstTurn = needsEdition2(fact) ? turnOfUpgrade : 0;
    const lastTurn = [...horizons, '~'].findIndex((horizon) => day < horizon);
    return { fact, place: (turn > lastTurn ? turn : random.between(firstTurn, lastTurn)) + random.next() };
  });
  for (const approval of placed.filter(({ fact }) => fact.type === 'approval')) {
    const notice = placed.find(({ fact }) => fact.notice?.id === approval.fact.notice);
    if (approval.place < notice?.place) approval.place = notice.place + Number.EPSILON * 1000;
  }
  return placed.sort((a, b) => a.place - b.place).map(({ fact }) => fact);
}

/** Terms count for the adjustments and expiries that are still in the window. */
function firstDayAffectedByTerms({ from = '' }, known) {
  const expiries = [...known.positions.holding(), ...known.prices.holding()].map(
    ({ series }) => series.expiry,
  );
  const days = [...known.notices.map(({ effective }) => effective), ...expiries];
  return days.filter((day) => day >= from).sort()[0] ?? from;
}

function firstDayAffected(fact, known) {
  if (fact.type === 'contract-terms') return firstDayAffectedByTerms(fact, known);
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
function applyAll(facts, firstEdition: number, random: Random, Engine) {
  const partitions = random.between(1, 2);
  const books = Array.from(
    { length: partitions },
    (_, partition) => new Engine({ partition, partitions, firstEdition, editions: EDITIONS }),
  );
  const [results, handovers] = [[], []];
  const journals = new Map(books.map((book) => [book, []]));
  const apply = (fact) => {
    const about = contractOf(fact);
    for (const book of about ? [books[partitionOf(about.venue, about.contract, partitions)]] : books) {
      const recall = book.recallFor(fact);
      if (recall) for (const earlier of journals.get(book)) recall.take(earlier);
      recall?.finish();
      journals.get(book).push(fact);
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
