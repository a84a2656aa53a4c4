import {
  VENUES,
  type Component,
  type Notice,
  type NoticeContract,
  type Share,
  type Venue,
} from '@exdate/rules';
import { checkedNotice } from './checked-notice.ts';
import type { NoticeOptions } from './options.ts';
import type { Reader } from './prose/reader.ts';
import { statedAction } from './terms/action.ts';

/** What a venue's reader hands over beside its statements: the fields that are lists. */
export interface Draft {
  readonly venue: Venue;
  readonly replaces: readonly string[];
  readonly contracts: readonly NoticeContract[];
  readonly package?: readonly Component[];
  readonly maturities?: readonly string[];
  readonly newUnderlying?: Share;
}

/** Puts together the notice that a text has stated, and checks it as any other is checked. */
export function noticeFrom(draft: Draft, options: NoticeOptions, reader: Reader): Notice {
  const { statements, findings } = reader;
  const { venue, contracts, maturities, newUnderlying } = draft;
  statements.require('id', "the notice's number at its head");
  statements.require('issued', 'the date of issue at its head');
  statements.require('effective', '"Effective Date:" and a date');
  statements.require('action.kind', '"Corporate action:" and its kind');

  const status = statusOf(draft, reader);
  const currency = statements.take('underlying.currency') ?? VENUES[venue].currency;
  const action = statedAction(
    statements.get('action.kind')?.value ?? '',
    currency,
    status === 'cancelled',
    reader,
  );
  findings.refuseIfFaulty();

  const flag = (field: string): boolean | undefined => {
    const value = statements.take(field);
    return value === undefined ? undefined : value === 'true';
  };
  const through = statements.take('dividends.through');
  const notice = {
    id: statements.take('id'),
    replaces: draft.replaces.length > 0 ? [...new Set(draft.replaces)] : undefined,
    status,
    venue,
    issued: statements.take('issued'),
    effective: statements.take('effective'),
    underlying: { name: statements.take('underlying.name'), isin: isinOf(options, reader), currency },
    newUnderlying,
    contracts,
    action: { ...action, package: draft.package },
    cumPrice: statements.take('cumPrice'),
    ratio: statements.take('ratio'),
    multiplyLots: flag('multiplyLots'),
    dividends: (through ?? maturities) ? { through, maturities } : undefined,
    cancelOrders: flag('cancelOrders'),
  };
  const lineOf = (field: string): number | undefined =>
    findings.sources.find(
      (source) => source.field === field || (field === 'action' && source.field === 'action.kind'),
    )?.line;
  return checkedNotice(notice, lineOf, findings);
}

function statusOf(draft: Draft, { statements, findings }: Reader): string {
  const [stated, ratio] = [statements.get('status'), statements.get('ratio')];
  if (stated?.value === 'cancelled') {
    if (ratio) statements.contradict('whether it adjusts', stated, ratio);
    if (draft.replaces.length === 0) findings.warn(stated.line, 'cancels, but refers to no earlier notice');
  }
  if (stated) return statements.take('status') ?? stated.value;
  const isComplete = ratio ?? draft.package ?? statements.get('cumPrice');
  const needsNoPrice = statements.get('action.before') && !statements.get('action.amount');
  // Terms without the price that they work on are what a notice prints before the cum day's close.
  const hasTerms = statements.get('action.amount') ?? statements.get('action.price');
  return !isComplete && !needsNoPrice && hasTerms ? 'preliminary' : 'final';
}

function isinOf({ isin }: NoticeOptions, { statements, findings }: Reader): string | undefined {
  const printed = statements.take('underlying.isin');
  if (printed !== undefined) return printed;
  const outcome =
    isin === undefined
      ? "give --isin if the share's closes or dividends are needed"
      : `${isin} is taken from --isin`;
  findings.warn(undefined, `prints no ISIN: ${outcome}`);
  return isin;
}
