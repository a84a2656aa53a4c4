import {
  adjustSeries,
  expiryMonth,
  isOption,
  type AdjustmentRules,
  type CloseOutMethod,
  type Day,
  type Notice,
  type NoticeContract,
  type Package,
  type RatioMethod,
  type Series,
} from '@exdate/rules';

export type StepMethod =
  RatioMethod | CloseOutMethod | { readonly name: 'package' | 'component' | 'redesignation' };

/** One notice's adjustment of one contract, with everything decided. */
export interface Step {
  readonly effective: Day;
  readonly cumDay: Day;
  readonly notice: Notice;
  readonly contract: NoticeContract;
  readonly method: StepMethod;
  readonly rules: AdjustmentRules;
  /** What the contract delivers afterwards, if that is not the share that it was. */
  readonly delivers: Package | undefined;
  /** Some series cannot take the ratio, so none does. */
  readonly heldBack: boolean;
}

export type Fate =
  | { readonly kind: 'adjusted'; readonly to: Series; readonly multiple: number }
  | { readonly kind: 'closed' }
  | { readonly kind: 'expired' | 'left-alone' | 'wrong-type' | 'held-back' }
  | { readonly kind: 'refused'; readonly why: string };

export function coversExpiry({ notice, contract }: Pick<Step, 'notice' | 'contract'>, expiry: Day): boolean {
  if (contract.adjust === false) return false;
  return contract.expiries?.includes(expiryMonth(notice.venue, contract.code, expiry)) ?? true;
}

export function fateOf(series: Series, step: Step): Fate {
  const { method, contract } = step;
  if (series.expiry < step.effective) return { kind: 'expired' };
  if (!coversExpiry(step, series.expiry)) return { kind: 'left-alone' };
  if (isOption(series) !== (contract.type === 'option')) return { kind: 'wrong-type' };
  if (method.name === 'close-out') return { kind: 'closed' };

  const adjusted = method.name === 'ratio' ? adjustSeries(series, method, step.rules) : { series };
  if ('refusal' in adjusted) return { kind: 'refused', why: adjusted.refusal };
  if (step.heldBack) return { kind: 'held-back' };
  const multiple = method.name === 'ratio' ? (method.lotMultiple ?? 1) : 1;
  const to =
    contract.becomes === undefined ? adjusted.series : { ...adjusted.series, contract: contract.becomes };
  return { kind: 'adjusted', to, multiple };
}

/** Equal for two steps that take every series to the same place. */
export function mappingOf({ effective, contract, method, rules }: Step): string {
  const ratio =
    method.name === 'ratio' ? [method.ratio, method.lotMultiple, rules] : method.name === 'close-out';
  const { code, becomes, adjust = true, expiries } = contract;
  return JSON.stringify([effective, code, becomes, adjust, expiries?.toSorted(), ratio]);
}

/** Equal for two steps that give the same results. A notice's content never changes, so its id will do. */
export function signatureOf(step: Step): string {
  const { method, notice, delivers, heldBack, rules } = step;
  const figures = method.name === 'ratio' ? method.name : method;
  return JSON.stringify([notice.id, mappingOf(step), figures, delivers, heldBack, rules]);
}
