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
import { cumDayOf, memoized, type ContractType, type Day, type Notice, type Venue } from '@exdate/rules';
import { Refused } from '../failures.ts';

/** One path, or several. */
export type Files = string | readonly string[];

/** The files of a job, and how to read them where they do not say. */
export interface Inputs {
  readonly notice?: Files;
  readonly positions?: Files;
  readonly prices?: Files;
  readonly closes?: Files;
  readonly dividends?: Files;
  readonly seriesValues?: Files;
  /** Contract codes that a notice does not print. */
  readonly contract?: readonly string[];
  readonly isin?: string;
  readonly encoding?: string;
  readonly decimalMark?: 'point' | 'comma';
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly sheet?: string;
  /** Goes on although an attachment differs from the computed figures. */
  readonly acceptDifferences?: boolean;
  /** Recorded on each notice that names no submitter. */
  readonly submittedBy?: string;
  readonly onWarning?: (warning: string) => void;
}

const TABLES = {
  prices: 'settlement-prices',
  closes: 'share-closes',
  dividends: 'dividends',
  seriesValues: 'series-values',
  positions: 'open-positions',
} as const satisfies Partial<Record<keyof Inputs, TableKind>>;

export function hasFiles(inputs: Inputs): boolean {
  return inputs.notice !== undefined || Object.keys(TABLES).some((name) => name in inputs);
}

/** Reads a job's files as a stream of facts. It throws at the end if any was refused, naming every fault. */
export class InputReader {
  readonly notices: ReadNotice[] = [];
  private readonly problems: Problem[] = [];
  private readonly prices: PriceFact[] = [];
  private readonly closes: CloseFact[] = [];

  constructor(private readonly inputs: Inputs) {}

  async *facts(): AsyncIterable<readonly InputFact[]> {
    await this.readNotices();
    yield this.notices.map(({ notice }) => ({ type: 'notice', notice }));
    for (const [name, kind] of Object.entries(TABLES) as [keyof typeof TABLES, TableKind][]) {
      for (const file of [this.inputs[name] ?? []].flat()) yield* this.readTable(kind, file);
    }
    this.refuseIfFaulty();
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
    return notices.map((read) => {
      const { venue, effective, underlying } = read.notice;
      const closes = this.closes.filter(
        ({ isin, date }) => isin === underlying.isin && date === cumDayOf(venue, effective),
      );
      return reconcile(read, this.prices, closes.sort((a, b) => b.sequence - a.sequence)[0]?.price);
    });
  }

  /** The tables take their defaults from the notices, so their faults would be noise without them. */
  private async readNotices(): Promise<void> {
    const { notice: files = [], contract: contracts, isin, encoding, submittedBy } = this.inputs;
    for (const file of [files].flat()) {
      try {
        const read = await readNotice(file, { contracts, isin, encoding });
        this.notices.push({
          ...read,
          notice: { ...read.notice, submittedBy: read.notice.submittedBy ?? submittedBy },
        });
        for (const problem of [...read.repairs, ...read.warnings]) this.warn(problem);
      } catch (error) {
        this.keep(error);
      }
    }
    this.refuseIfFaulty();
  }

  private async *readTable(kind: TableKind, file: string): AsyncIterable<readonly InputFact[]> {
    const { encoding, decimalMark, dateOrder, sheet } = this.inputs;
    const defaults = defaultsFrom(
      this.notices.map(({ notice }) => notice),
      kind,
    );
    const hasAttachment = this.notices.some(({ attachment }) => attachment);
    try {
      for await (const facts of readTable(kind, file, {
        ...defaults,
        encoding,
        decimalMark,
        dateOrder,
        sheet,
        onWarning: (problem) => this.warn(problem),
      })) {
        for (const fact of hasAttachment && kind !== 'open-positions' ? facts : []) {
          if (fact.type === 'price') this.prices.push(fact);
          if (fact.type === 'close') this.closes.push(fact);
        }
        yield facts;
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
    this.problems.push(...error.problems);
  }

  private refuseIfFaulty(): void {
    if (this.problems.length > 0) throw new FileRefused(this.problems);
  }
}

export function firstCumDay(notices: readonly Notice[]): Day | undefined {
  return notices.map(({ venue, effective }) => cumDayOf(venue, effective)).sort()[0];
}

/** Only what the notices agree on is a default. A contract that none names is on their venue, if they have one. */
function defaultsFrom(
  notices: readonly Notice[],
  kind: TableKind,
): Pick<TableOptions, 'venueOf' | 'typeOf' | 'defaultDate'> {
  const only = <Value>(values: readonly Value[]): Value | undefined =>
    new Set(values).size === 1 ? values[0] : undefined;
  const naming = memoized((contract: string): { venue: Venue; type: ContractType }[] =>
    notices.flatMap(({ venue, contracts }) =>
      contracts
        .filter(({ code, becomes }) => [code, becomes].includes(contract))
        .map(({ type }) => ({ venue, type })),
    ),
  );
  return {
    venueOf: (contract) =>
      only((naming(contract).length > 0 ? naming(contract) : notices).map(({ venue }) => venue)),
    typeOf: (venue, contract) =>
      only(naming(contract).flatMap((named) => (named.venue === venue ? named.type : []))),
    defaultDate:
      kind === 'series-values' ? only(notices.map(({ effective }) => effective)) : firstCumDay(notices),
  };
}
