import type { Day, Notice } from '@exdate/rules';
import { distinctSorted, getOrAdd, sortedBy } from '../collections.ts';
import { LATEST } from '../store/state.ts';
import { contests, type Contest } from './governing.ts';
import { firstHeritage } from './heritage.ts';
import {
  entryFor,
  methodFor,
  timelineOf,
  type Case,
  type Circumstances,
  type Inheritance,
} from './rulings.ts';

/** Gathers what bears on a contract: its own notices, and those of the contracts renamed into it. */
export class Cases {
  private readonly cases = new Map<string, Case | undefined>();
  /** Every contract that was looked at, so that a new notice knows whom it concerns. */
  readonly codes = new Set<string>();

  constructor(private readonly known: Circumstances) {}

  /** Undefined for a contract that no notice speaks of. Renames count only when they are before `until`. */
  of(code: string, until: Day = LATEST): Case | undefined {
    this.codes.add(code);
    return getOrAdd(this.cases, `${code} ${until}`, () => this.gather(code, until));
  }

  private contestsAmong(code: string, notices: readonly Notice[]): Contest[] {
    return contests(notices, this.known.register, (notice) => this.outcomeOf(notice, code));
  }

  private gather(code: string, until: Day): Case | undefined {
    const { register } = this.known;
    const found = this.contestsAmong(code, register.naming(code));
    const inheritances = register
      .renamingTo(code)
      .filter(({ effective }) => effective < until)
      .flatMap((notice) => this.inheritancesUnder(notice, code));

    // Even a cancelled notice tells what kind of contract this is, and on which share.
    const witnesses = [
      ...found.flatMap(({ standing }) => standing),
      ...sortedBy(register.naming(code), ({ effective }) => effective),
    ];
    const [witness] = witnesses;
    const [inherited] = inheritances;
    if (witness) {
      const isin = witnesses.find(({ underlying }) => underlying.isin !== undefined)?.underlying.isin;
      return {
        code,
        first: firstHeritage(witness, entryFor(witness, code), isin),
        contests: found,
        inheritances,
      };
    }
    const source = inherited && sourcesOf(inherited.ruling.notice, code)[0];
    if (!inherited || source === undefined) return undefined;
    const { notice } = inherited.ruling;
    return {
      code,
      first: firstHeritage(notice, entryFor(notice, source), notice.underlying.isin),
      contests: [],
      inheritances,
    };
  }

  private inheritancesUnder(notice: Notice, code: string): Inheritance[] {
    return sourcesOf(notice, code).flatMap((source) => {
      const earlier = this.of(source, notice.effective);
      const { rulings = [], heritages = [] } = earlier ? timelineOf(earlier, this.known) : {};
      const ruling = rulings.find((each) => each.notice === notice);
      const heritage =
        ruling?.status === 'applied' ? heritages.find(({ from }) => from === notice.effective) : undefined;
      return ruling ? [{ ruling, heritage }] : [];
    });
  }

  private outcomeOf(notice: Notice, code: string): string {
    if (notice.status === 'cancelled') return notice.status;
    const { method } = methodFor(notice, notice.underlying.isin, this.known);
    if (method.name === 'none') return method.name;
    const { type, expiries, adjust = true, becomes, style } = entryFor(notice, code);
    const figures =
      method.name === 'ratio'
        ? [method.ratio, method.lotMultiple]
        : method.name === 'package'
          ? distinctSorted(method.components.map(({ isin, weight }) => `${weight} ${isin}`))
          : [method, notice.action.dividends, style];
    const dividends =
      type === 'dividend-future' ? [notice.dividends?.through, notice.dividends?.maturities?.toSorted()] : [];
    const terms = [
      type,
      expiries?.toSorted(),
      adjust,
      becomes,
      notice.newUnderlying?.isin,
      notice.underlying.currency,
    ];
    return JSON.stringify([figures, dividends, terms]);
  }
}

/** The contracts that a notice renames to a code. */
export function sourcesOf(notice: Notice, code: string): string[] {
  return notice.contracts.filter(({ becomes }) => becomes === code).map((contract) => contract.code);
}
