import {
  Book,
  contractOf,
  getOrAdd,
  RESULT_TOPICS,
  venueOf,
  type ContractState,
  type Fact,
  type Output,
  type Recall,
  type Result,
  type ResultTopic,
  type Settings,
} from '@exdate/book';
import { COMPACTED } from '@exdate/messages';
import type { Venue } from '@exdate/rules';
import { EDITIONS, type Deployment } from '@exdate/runtime';
import { handoversUnderWay } from './checkpoints/handovers-under-way.ts';
import { statesToBeginFrom, type StartChoice } from './checkpoints/starts.ts';
import { resultsUpTo } from './published-records.ts';
import { readJournal, type Journalled, type JournalPlace } from './reading.ts';
import { homeOf, type Saved } from './replay.ts';
import { Standing, type View } from './standing.ts';
import { isHandover } from './trail.ts';

/** Collects results in memory, for a view that was never published. */
export class Collected {
  private readonly topics = new Map<ResultTopic, Standing<ResultTopic>>();

  add(result: Result): void {
    this.standing(result.topic).add(result);
  }

  readonly view: View = <T extends ResultTopic>(topic: T) =>
    Promise.resolve(this.standing(topic) as Standing<T>);

  private standing(topic: ResultTopic): Standing<ResultTopic> {
    return getOrAdd(this.topics, topic, () => new Standing(topic));
  }
}

/** Which of a partition's facts a sandbox takes. It is asked again if they have to be recalled. */
export type Selection = (entry: Journalled) => boolean;

export interface SandboxOptions extends StartChoice {
  /** The only one whose facts and results count. By default all do. */
  readonly venue?: Venue;
  /** The only contracts whose results count. By default all do. */
  readonly contracts?: ReadonlySet<string>;
  /** Is given the results that stood at the checkpoints, and then all that follows. */
  readonly take: (output: Exclude<Output, { topic: 'journal' }>) => void;
}

/** What one of a sandbox's books has taken: all up to a checkpoint, some of the rest, and then facts of its own. */
interface Taken {
  readonly book: Book;
  readonly start: JournalPlace;
  readonly lasting: readonly Journalled[];
  select: Selection;
  lastIndex: number;
  readonly own: Fact[];
}

/**
 * Every partition's book, in memory and apart from the log. From its checkpoints on it makes its own
 * handovers, and passes over the journal's: positions are then never caught between two contracts.
 */
export class Sandbox {
  private readonly partitions: Taken[];

  private constructor(
    private readonly deployment: Deployment,
    private readonly options: SandboxOptions,
    states: readonly (Saved | undefined)[],
    private handovers: Fact[],
  ) {
    this.partitions = states.map((saved, partition) => {
      const book = new Book({ ...deployment.bookOptions(partition), editions: EDITIONS }, saved?.book);
      const start = { facts: book.facts, offset: saved?.offset ?? 0 };
      const lasting = saved?.trail.lasting ?? [];
      return { book, start, lasting, select: () => false, lastIndex: book.facts, own: [] };
    });
  }

  /** Begins from the nearest checkpoints that the options allow. */
  static async open(deployment: Deployment, options: SandboxOptions): Promise<Sandbox> {
    const states = await statesToBeginFrom(deployment, options);
    const underWay = (await handoversUnderWay(deployment, states)).filter((fact) =>
      isOf(options.venue, fact),
    );
    const sandbox = new Sandbox(deployment, options, states, underWay);
    for (const [partition, { book }] of sandbox.partitions.entries())
      if (book.facts > 0) await sandbox.takeStanding(partition, book);
    return sandbox;
  }

  /** What the partition's checkpoint keeps of the facts before it. */
  lastingFacts(partition: number): readonly Journalled[] {
    return this.partitions[partition]?.lasting ?? [];
  }

  /** Live data, as in `Book.state`. */
  get contracts(): ContractState[] {
    return this.partitions.flatMap(({ book }) => book.state.contracts);
  }

  get settings(): Settings | undefined {
    return this.partitions[0]?.book.settings;
  }

  get edition(): number {
    return Math.min(...this.partitions.map(({ book }) => book.settings.edition));
  }

  /** Once for each partition, before any fact of the sandbox's own. `seen` is told of each fact that is taken. */
  async replay(
    partition: number,
    select: Selection = () => true,
    last = Infinity,
    seen?: (fact: Fact) => void,
  ): Promise<void> {
    const taken = this.partitions[partition];
    if (!taken) return;
    taken.select = (entry) =>
      entry.index <= taken.start.facts ||
      (!isHandover(entry.fact) && isOf(this.options.venue, entry.fact) && select(entry));
    for await (const entries of this.selected(partition, taken.select, last, taken.start)) {
      for (const { index, fact } of entries) {
        const recall = taken.book.recallFor(fact);
        if (recall) await this.feed(recall, partition, taken);
        this.apply(taken, fact);
        taken.lastIndex = index;
        seen?.(fact);
      }
    }
  }

  /** Takes a fact that is not in the journal, in the partitions that it would go to. */
  async send(fact: Fact): Promise<void> {
    const home = contractOf(fact) ? homeOf(fact, this.partitions.length) : undefined;
    for (const [partition, taken] of this.partitions.entries()) {
      if ((home ?? partition) !== partition) continue;
      const recall = taken.book.recallFor(fact);
      if (recall) await this.feed(recall, partition, taken);
      this.apply(taken, fact);
      taken.own.push(fact);
    }
  }

  /** Call it once every partition has been replayed. */
  async deliverHandovers(): Promise<void> {
    while (this.handovers.length > 0) {
      const due = this.handovers;
      this.handovers = [];
      for (const fact of due) await this.send(fact);
    }
  }

  /** The log has the past of the topics that are kept whole, and the book has what stands on the others. */
  private async takeStanding(partition: number, book: Book): Promise<void> {
    const { take } = this.options;
    const isWanted = (id: string): boolean => {
      const [, venue = '', contract = ''] = id.split(':', 3);
      return this.counts(venue, contract);
    };
    for (const topic of RESULT_TOPICS.filter((each) => !COMPACTED.includes(each)))
      for await (const results of resultsUpTo(this.deployment, topic, partition, isWanted, book.facts))
        for (const result of results) take(result);
    for (const result of book.standing(this.counts))
      take({ ...result, revision: 0, entry: 'booking', factIndex: book.facts });
  }

  private readonly counts = (venue: string, contract: string): boolean =>
    venue === (this.options.venue ?? venue) &&
    (contract === '' || (this.options.contracts?.has(contract) ?? true));

  private async *selected(
    partition: number,
    select: Selection,
    last: number,
    after?: JournalPlace,
  ): AsyncIterable<Journalled[]> {
    if (last <= (after?.facts ?? 0)) return;
    for await (const page of readJournal(this.deployment, partition, { after })) {
      yield page.filter((entry) => entry.index <= last && select(entry));
      if ((page.at(-1)?.index ?? 0) >= last) return;
    }
  }

  private async feed(recall: Recall, partition: number, { select, lastIndex, own }: Taken): Promise<void> {
    for await (const entries of this.selected(partition, select, lastIndex))
      for (const { fact } of entries) recall.take(fact);
    for (const fact of own) recall.take(fact);
    recall.finish();
  }

  private apply({ book }: Taken, fact: Fact): void {
    for (const outputs of book.apply(fact)) {
      for (const output of outputs) {
        if (output.topic === 'journal') this.handovers.push(output.fact);
        else if (output.topic === 'rejects' || this.counts(output.shared.venue, output.shared.contract))
          this.options.take(output);
      }
    }
  }
}

function isOf(venue: Venue | undefined, fact: Fact): boolean {
  return venue === undefined || (venueOf(fact) ?? venue) === venue;
}
