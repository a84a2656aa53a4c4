import {
  Fraction,
  holdsShare,
  proceedsOfRatio,
  replaceComponent,
  type ContractType,
  type Day,
  type Figure,
  type Method,
  type Month,
  type Notice,
  type NoticeContract,
  type Package,
  type Proceeds,
} from '@exdate/rules';
import { EARLIEST } from '../store/state.ts';
import type { Step, StepMethod } from './step.ts';

/** What a contract is on, from a date: a share, or a package. */
export interface Basis {
  readonly from: Day;
  readonly isin: string | undefined;
  readonly package?: Package;
  /** The expiries that were put on the package, where not all were. */
  readonly expiries?: readonly Month[];
}

/** What the notices so far have made of a contract. It goes with the positions through a rename. */
export interface Heritage {
  readonly from: Day;
  readonly notice: string;
  readonly type: ContractType;
  readonly currency: string;
  readonly basis: Basis;
  readonly formerBases: readonly Basis[];
  readonly steps: readonly Step[];
  /** The contract was closed out, or now trades under another code. */
  readonly ended: boolean;
}

export type Usable = Exclude<Method, { name: 'none' | 'unknown' | 'impossible' }>;

export function firstHeritage(notice: Notice, { type }: NoticeContract, isin: string | undefined): Heritage {
  const { id, underlying } = notice;
  const basis = { from: EARLIEST, isin };
  return {
    from: EARLIEST,
    notice: id,
    type,
    currency: underlying.currency,
    basis,
    formerBases: [],
    steps: [],
    ended: false,
  };
}

export interface Change {
  readonly method: StepMethod;
  readonly basis: Basis;
}

/** What a method does to a contract on this basis, or the question that it leaves open. */
export function changeTo(
  basis: Basis,
  notice: Notice,
  contract: NoticeContract,
  method: Usable,
): Change | { question: string } {
  const { effective: from, underlying, newUnderlying } = notice;
  const plain = method.name === 'package' ? { name: method.name } : method;

  if (basis.package && holdsShare(basis.package, underlying.isin) && underlying.isin !== undefined) {
    const proceeds = proceedsOf(method, newUnderlying?.isin ?? underlying.isin);
    if (!proceeds)
      return { question: `the cash that each share of ${underlying.isin} in the package receives` };
    if (contract.adjust === false) return { method: { name: 'component' }, basis };
    const changed = replaceComponent(basis.package, underlying.isin, proceeds);
    return { method: { name: 'component' }, basis: { ...basis, from, package: changed } };
  }
  if (basis.package && underlying.isin === undefined && method.name !== 'redesignation') {
    return { question: "a notice with an ISIN, to tell which share in the contract's package it is about" };
  }
  if (method.name === 'package' && contract.adjust !== false) {
    const components = method.components.map(({ isin, weight }) => ({ isin, weight }));
    const isin = newUnderlying?.isin ?? underlying.isin ?? basis.isin;
    return {
      method: plain,
      basis: { from, isin, package: { components, cash: '0' }, expiries: contract.expiries },
    };
  }
  const isin = newUnderlying?.isin ?? underlying.isin ?? basis.isin;
  return { method: plain, basis: basis.package || isin === basis.isin ? basis : { from, isin } };
}

function proceedsOf(method: Usable, isin: string): Proceeds | undefined {
  const shares = (weights: readonly { isin: string; weight: Figure }[]): Proceeds => ({
    shares: weights.map((share) => ({ isin: share.isin, count: Fraction.of(share.weight) })),
    cash: Fraction.ZERO,
  });
  switch (method.name) {
    case 'ratio':
      return proceedsOfRatio(method, isin);
    case 'package':
      return shares(method.components);
    case 'redesignation':
      return shares([{ isin, weight: '1' }]);
    case 'close-out':
      return method.sharePrice === undefined
        ? undefined
        : { shares: [], cash: Fraction.of(method.sharePrice) };
  }
}

export function afterStep(heritage: Heritage, step: Step, basis: Basis): Heritage {
  const { notice, contract, method } = step;
  const whole = contract.adjust !== false && contract.expiries === undefined;
  return {
    from: step.effective,
    notice: notice.id,
    type: contract.type,
    currency: notice.underlying.currency,
    basis,
    formerBases: basis === heritage.basis ? heritage.formerBases : [...heritage.formerBases, heritage.basis],
    steps: [...heritage.steps, step],
    ended: whole && (method.name === 'close-out' || contract.becomes !== undefined),
  };
}

export function isinsIn({ isin, package: basket }: Basis): string[] {
  return basket ? basket.components.map((component) => component.isin) : isin === undefined ? [] : [isin];
}
