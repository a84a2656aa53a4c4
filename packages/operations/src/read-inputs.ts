import { randomUUID } from 'node:crypto';
import type { CloseFact, InputFact, PriceFact } from '@exdate/book';
import {
  describeProblem,
  describeReconciliation,
  FileRefused,
  readNotice,
  readTable,
  reconcile,
  type Problem,
  type ReadNotice,
  type Reconciliation,
  type TableKind,
  type TableOptions,
} from '@exdate/files';
import {
  adjustmentRules,
  memoized,
  securityId,
  type ContractType,
  type Day,
  type Notice,
  type Venue,
} from '@exdate/rules';
import { LogReference, NEWEST } from '@exdate/runtime';
import { Refused } from './failures.ts';
import { needsUpgrade, requireBreaks, requireVenueOf } from './editions.ts';
import { Feed, type FeedOptions } from './feed.ts';

/** One path, or several. */
export type Files = string | readonly string[];

/** The files of a job, and how to read them where they do not say. */
export interface Inputs extends FeedOptions {
  readonly notice?: Files;
  readonly positions?: Files;
  readonly prices?: Files;
  readonly closes?: Files;
  readonly dividends?: Files;
  readonly seriesValues?: Files;
  readonly holidays?: Files;
  readonly contractTerms?: Files;
  /** Contract codes that a notice does not print. */
  readonly contract?: readonly string[];
  readonly isin?: string;
  readonly encoding?: string;
  readonly decimalMark?: 'point' | 'comma';
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly sheet?: string;
  /** Goes on although an attachment differs from the computed figures. */
  readonly acceptDifferences?: boolean;
  /** Goes on although sentences of a notice are not understood. */
  readonly acceptReading?: boolean;
  /** Recorded on each notice that names no submitter. */
  readonly submittedBy?: string;
  /** Who is signed in. It takes the place of any submitter that a notice names. */
  readonly signedIn?: string;
}

/** What the job, and not its user, asks of the reader. */
export interface ReaderOptions extends Pick<TableOptions, 'order'> {
  /** Gives each file an id, by which its facts can be voided. */
  readonly namesFiles?: boolean;
  readonly onLine?: (file: string, line: number) => void;
}

/** Read before the notices, whose dates and ticks they settle. */
const REFERENCE_TABLES = { holidays: 'holidays', contractTerms: 'contract-terms' } as const;

const TABLES = {
  prices: 'settlement-prices',
  closes: 'share-closes',
  dividends: 'dividends',
  seriesValues: 'series-values',
  positions: 'open-positions',
} as const satisfies Partial<Record<keyof Inputs, TableKind>>;

export function hasFiles(inputs: Inputs): boolean {
  return (
    inputs.notice !== undefined ||
    Object.keys({ ...REFERENCE_TABLES, ...TABLES }).some((name) => name in inputs)
  );
}

/** Reads a job's files as a stream of facts. It throws at the end if any was refused, naming every fault. */
export class InputReader {
  readonly notices: ReadNotice[] = [];
  /** The id of each file that was read, by its path, if the reader names files. */
  readonly fileIds = new Map<string, string>();
  private readonly feed: Feed;
  private readonly refusals: FileRefused[] = [];
  private readonly prices: PriceFact[] = [];
  private readonly closes: CloseFact[] = [];

  /** `reference` is the log's, where there is one. It gains what the files state. */
  constructor(
    private readonly inputs: Inputs,
    readonly reference = new LogReference(NEWEST),
    private readonly options: ReaderOptions = {},
  ) {
    this.feed = new Feed(inputs, reference);
    for (const flag of ['complete', 'source', 'terms'] as const)
      if (inputs[flag]) requireBreaks(`--${flag}`, reference);
  }

  async *facts(): AsyncIterable<readonly InputFact[]> {
    yield* this.readReferenceData();
    await this.readNotices();
    this.warnOfContractsWithoutTerms();
    const keepsText = !this.reference.contextFor('corporate-actions').ignored;
    yield this.notices.map(({ notice, sourceText }) => ({
      type: 'notice',
      notice,
      ...(keepsText && { sourceText }),
    }));
    for (const [kind, file] of this.filesOf(TABLES)) yield* this.readTable(kind, file);
    this.refuseIfFaulty();
    const { positions, venue, asOf } = this.inputs;
    if (positions !== undefined) yield this.feed.end(venue, asOf);
  }

  /** For a job that wants only the notices and their reconciliations. */
  async readAll(): Promise<void> {
    for await (const facts of this.facts()) void facts;
  }

  /** As `facts`, and then stops on any difference from an attachment. */
  async *checkedFacts(): AsyncIterable<readonly InputFact[]> {
    yield* this.facts();
    const reconciled = this.reconciliations(this.notices.filter(({ attachment }) => attachment));
    const differing = reconciled.filter(({ differences }) => differences.length > 0);
    if (differing.length > 0 && !this.inputs.acceptDifferences) {
      const advice = 'Nothing was booked. To go on with the computed figures, add --accept-differences.';
      throw new Refused([...differing.map(describeReconciliation), advice].join('\n'));
    }
    for (const reconciliation of reconciled)
      this.inputs.onWarning?.(describeReconciliation(reconciliation).trimEnd());
  }

  reconciliations(notices: readonly ReadNotice[] = this.notices): Reconciliation[] {
    const { reference } = this;
    return notices.map((read) => {
      const { notice } = read;
      const { venue, effective } = notice;
      const cumDay = reference.cumDayOf(notice);
      const isOwn = (close: CloseFact): number => Number(close.venue === venue);
      const [close] = this.closes
        .filter(
          (each) =>
            each.isin === reference.shareOf(notice) &&
            each.date === cumDay &&
            (each.venue ?? venue) === venue,
        )
        .sort((a, b) => isOwn(b) - isOwn(a) || b.sequence - a.sequence);
      return reconcile(read, this.prices, close?.price, {
        cumDay,
        rulesFor: (contract) => reference.rulesFor(venue, contract, effective),
      });
    });
  }

  get firstCumDay(): Day | undefined {
    return this.notices.map(({ notice }) => this.reference.cumDayOf(notice)).sort()[0];
  }

  private filesOf(tables: Partial<typeof TABLES & typeof REFERENCE_TABLES>): [TableKind, string][] {
    return (Object.entries(tables) as [keyof typeof tables, TableKind][]).flatMap(([name, kind]) =>
      [this.inputs[name] ?? []].flat().map((file): [TableKind, string] => [kind, file]),
    );
  }

  private async *readReferenceData(): AsyncIterable<readonly InputFact[]> {
    const { reference } = this;
    for (const [kind, file] of this.filesOf(REFERENCE_TABLES)) {
      if (reference.lacks(kind)) throw needsUpgrade(`--${kind}`, this.reference);
      for await (const facts of this.readTable(kind, file)) {
        for (const fact of facts) reference.take(fact);
        yield facts;
      }
    }
    this.refuseIfFaulty();
  }

  /** The tables take their defaults from the notices, so their faults would be noise without them. */
  private async readNotices(): Promise<void> {
    const { notice: files = [], contract: contracts, isin, encoding, submittedBy, signedIn } = this.inputs;
    for (const file of [files].flat()) {
      try {
        const read = await readNotice(file, {
          contracts,
          isin,
          encoding,
          acceptReading: this.inputs.acceptReading,
          calendarOf: this.reference.calendarOf,
        });
        if (read.notice.acceptedReading && this.reference.contextFor('corporate-actions').ignored)
          throw needsUpgrade('--accept-reading', this.reference);
        requireVenueOf({ type: 'notice', notice: read.notice }, this.reference);
        this.notices.push({
          ...read,
          notice: { ...read.notice, submittedBy: signedIn ?? read.notice.submittedBy ?? submittedBy },
        });
        for (const problem of [...read.repairs, ...read.warnings]) this.warn(problem);
      } catch (error) {
        this.keep(error);
      }
    }
    this.refuseIfFaulty();
  }

  /** A row with a mistyped code or venue would otherwise leave its contract on the usual places, in silence. */
  private warnOfContractsWithoutTerms(): void {
    if (this.inputs.contractTerms === undefined) return;
    for (const { id, venue, effective, contracts } of this.notices.map(({ notice }) => notice)) {
      const lacking = contracts.filter(({ code }) => !this.reference.termsOn(venue, code, effective));
      if (lacking.length > 0)
        this.inputs.onWarning?.(
          `warning: ${id}: the contract terms have no row for ${lacking.map(({ code }) => code).join(', ')} on ${venue} that holds on ${effective}, so the venue's decimal places are used`,
        );
    }
  }

  private async *readTable(kind: TableKind, file: string): AsyncIterable<readonly InputFact[]> {
    const { encoding, decimalMark, dateOrder, sheet } = this.inputs;
    const defaults = defaultsFrom(
      this.notices.map(({ notice }) => notice),
      this.firstCumDay,
      kind,
    );
    const { venue, asOf, terms, complete: isComplete } = this.inputs;
    const isNewest = !this.reference.lacks('overrides');
    const isNamed = this.options.namesFiles && isNewest && !(isComplete && kind === 'open-positions');
    const id = isNamed ? `file:${randomUUID().slice(-12)}` : undefined;
    if (id) this.fileIds.set(file, id);
    const hasAttachment = this.notices.some(({ attachment }) => attachment);
    try {
      for await (const facts of readTable(kind, file, {
        ...defaults,
        venue,
        ...(asOf && kind !== 'series-values' && { defaultDate: asOf }),
        terms,
        isComplete,
        marksNoVersion: isNewest,
        encoding,
        decimalMark,
        dateOrder,
        sheet,
        calendarOf: this.reference.calendarOf,
        ignored: this.reference.contextFor(kind).ignored,
        order: this.options.order,
        onLine: (line) => this.options.onLine?.(file, line),
        onWarning: (problem) => this.warn(problem),
      })) {
        for (const fact of hasAttachment && kind !== 'open-positions' ? facts : []) {
          if (fact.type === 'price') this.prices.push(fact);
          if (fact.type === 'close') this.closes.push(fact);
        }
        for (const fact of facts) requireVenueOf(fact, this.reference);
        yield facts.map((fact) => this.feed.mark(fact, id));
      }
    } catch (error) {
      this.keep(error);
    }
  }

  private warn(problem: Problem): void {
    this.inputs.onWarning?.(describeProblem(problem));
  }

  private keep(error: unknown): void {
    if (!(error instanceof FileRefused)) throw error;
    this.refusals.push(error);
  }

  private refuseIfFaulty(): void {
    const [first, second] = this.refusals;
    if (first) throw second ? new FileRefused(this.refusals.flatMap(({ problems }) => problems)) : first;
  }
}

/** Only what the notices agree on is a default. A contract that none names is on their venue, if they have one. */
function defaultsFrom(
  notices: readonly Notice[],
  firstCumDay: Day | undefined,
  kind: TableKind,
): Pick<TableOptions, 'venueOf' | 'typeOf' | 'currencyOf' | 'defaultDate'> {
  const only = <Value>(values: readonly Value[]): Value | undefined =>
    new Set(values).size === 1 ? values[0] : undefined;
  const naming = memoized((contract: string): { venue: Venue; type?: ContractType }[] =>
    notices.flatMap(({ venue, effective, contracts }) =>
      contracts
        .filter(({ code, becomes }) => [code, becomes].includes(contract))
        .map(({ type }) => (adjustmentRules(venue, effective).sharesCodes ? { venue } : { venue, type })),
    ),
  );
  const typesOn = memoized((venue: Venue) =>
    memoized((contract: string) =>
      only(naming(contract).flatMap((named) => (named.venue === venue ? (named.type ?? []) : []))),
    ),
  );
  return {
    venueOf: memoized((contract: string) =>
      only((naming(contract).length > 0 ? naming(contract) : notices).map(({ venue }) => venue)),
    ),
    typeOf: (venue, contract) => typesOn(venue)(contract),
    currencyOf: memoized((subject: string) =>
      only(
        notices
          .filter(
            ({ underlying, contracts }) =>
              securityId(underlying) === subject || contracts.some(({ code }) => code === subject),
          )
          .map(({ underlying }) => underlying.currency),
      ),
    ),
    defaultDate: kind === 'series-values' ? only(notices.map(({ effective }) => effective)) : firstCumDay,
  };
}
