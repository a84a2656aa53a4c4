import type { Fraction } from '../fraction.ts';
import type { Action } from '../notice.ts';
import type { ActionRule, Effect } from './action-rule.ts';
import { buyBack } from './buy-back.ts';
import { capitalRepayment } from './capital-repayment.ts';
import { cashTakeover } from './cash-takeover.ts';
import { combined } from './combined.ts';
import { delisting } from './delisting.ts';
import { demerger } from './demerger.ts';
import { liquidation } from './liquidation.ts';
import { mixedOffer } from './mixed-offer.ts';
import { rename } from './rename.ts';
import { rightsIssue } from './rights-issue.ts';
import { shareExchange } from './share-exchange.ts';
import { specialDividend } from './special-dividend.ts';

export const ACTIONS: ReadonlyMap<string, ActionRule> = new Map([
  ['special-dividend', specialDividend],
  ['rights-issue', rightsIssue],
  ['split', shareExchange],
  ['reverse-split', shareExchange],
  ['bonus-issue', shareExchange],
  ['share-merger', shareExchange],
  ['capital-repayment', capitalRepayment],
  ['demerger', demerger],
  ['mixed-offer', mixedOffer],
  ['buy-back', buyBack],
  ['combined', combined],
  ['rename', rename],
  ['cash-takeover', cashTakeover],
  ['delisting', delisting],
  ['liquidation', liquidation],
]);

export function effectOf(action: Action, cumPrice: Fraction | undefined): Effect {
  const rule = ACTIONS.get(action.kind);
  if (!rule) throw new Error(`This release has no rule for a ${action.kind}`);
  return rule.effect({ action, cumPrice, effectOf });
}
