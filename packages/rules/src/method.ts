import type { Effect, RatioEffect } from './actions/action-rule.ts';
import { effectOf } from './actions/table.ts';
import { Decimal, figure, round, type Figure } from './decimal.ts';
import { Fraction } from './fraction.ts';
import type { Component, Notice } from './notice.ts';
import type { AdjustmentRules } from './venues.ts';

/** What a notice comes to, with its ratio rounded and ready to use. */
export type Method =
  | RatioMethod
  | { readonly name: 'package'; readonly components: readonly Component[] }
  | { readonly name: 'redesignation' }
  | CloseOutMethod
  | { readonly name: 'none'; readonly why: string }
  | { readonly name: 'unknown'; readonly missing: 'terms' | 'cum price' }
  | { readonly name: 'impossible'; readonly why: string };

export interface RatioMethod {
  readonly name: 'ratio';
  readonly ratio: Figure;
  /** How the ratio came about, for people. */
  readonly working: string;
  /** What the number of lots is multiplied by, in place of dividing the lot size. */
  readonly lotMultiple?: number;
  /** Shares and cash given for one share, as exact quotients. */
  readonly exchange?: RatioEffect['exchange'];
  readonly warning?: string;
}

export interface CloseOutMethod {
  readonly name: 'close-out';
  readonly at: 'fair-value' | 'intrinsic-value';
  readonly sharePrice?: Figure;
  readonly interestRate?: Figure;
}

/** Times the largest position, this still counts exactly. */
const MOST_LOT_MULTIPLE = 1_000;

/** `close` is the underlying's official close on the cum day, used where the notice has no cum price. */
export function methodOf(notice: Notice, rules: AdjustmentRules, close?: Figure): Method {
  const cumPrice = notice.cumPrice ?? close;
  const effect = effectOf(notice.action, cumPrice === undefined ? undefined : Fraction.of(cumPrice));
  switch (effect.method) {
    case 'package':
      return { name: 'package', components: effect.components };
    case 'redesignation':
      return { name: 'redesignation' };
    case 'close-out': {
      const [sharePrice, interestRate] = [effect.sharePrice, effect.interestRate].map(
        (term) => term && figure(term.rounded(8)),
      );
      return { name: 'close-out', at: effect.at, sharePrice, interestRate };
    }
    default:
      break;
  }
  if (notice.ratio !== undefined) return usable(notice, published(notice.ratio, effect, rules));
  switch (effect.method) {
    case 'ratio': {
      const ratio = effect.ratio.rounded(rules.ratioPlaces);
      const working = `${effect.working} = ${ratio.toFixed(rules.ratioPlaces)}`;
      return usable(notice, { name: 'ratio', ratio: figure(ratio), working, exchange: effect.exchange });
    }
    case 'unknown':
      return { name: 'unknown', missing: effect.missing };
    default:
      return { name: effect.method, why: effect.why };
  }
}

/** A published ratio governs. The terms only check it. */
function published(text: Figure, effect: Effect, { ratioPlaces }: AdjustmentRules): RatioMethod {
  const ratio = round(new Decimal(text), ratioPlaces);
  const shown = ratio.toFixed(ratioPlaces);
  const method = { name: 'ratio', ratio: figure(ratio), working: `${shown}, as published` } as const;
  if (effect.method === 'none' || effect.method === 'impossible') {
    return { ...method, warning: `The published ratio ${shown} is used, although ${effect.why}` };
  }
  if (effect.method !== 'ratio') return method;
  const computed = effect.ratio.rounded(ratioPlaces);
  if (computed.eq(ratio)) {
    return { ...method, working: `${effect.working} = ${method.working}`, exchange: effect.exchange };
  }
  const terms = `${effect.working} = ${computed.toFixed(ratioPlaces)}`;
  return { ...method, warning: `The published ratio ${shown} is used, although the terms give ${terms}` };
}

function usable(notice: Notice, method: RatioMethod): Method {
  if (!new Decimal(method.ratio).gt(0))
    return { name: 'impossible', why: `the ratio ${method.ratio} is not positive` };
  if (new Decimal(method.ratio).gte(1e12))
    return { name: 'impossible', why: 'the ratio has more than 12 digits' };
  if (!notice.multiplyLots) return method;
  const multiple = method.exchange?.shares ?? Fraction.ONE.over(Fraction.of(method.ratio));
  const lotMultiple = multiple.rounded(0).toNumber();
  if (multiple.isWhole && lotMultiple <= MOST_LOT_MULTIPLE && !method.exchange?.cash.isPositive) {
    return { ...method, lotMultiple };
  }
  const why = `lots can be multiplied only by a whole number up to ${MOST_LOT_MULTIPLE}, with no cash part, and the terms give ${String(multiple)}`;
  return { name: 'impossible', why };
}
