import type { ContractType, Month, NoticeContract } from '@exdate/rules';
import type { Findings, Place } from '../findings.ts';
import { quote } from '../printable.ts';
import { DATE, EXPIRY, expiryOf } from '../prose/dates.ts';
import type { Found, Passage } from '../prose/passage.ts';
import { phrase, within } from '../prose/phrase.ts';

/** Expiries that the words leave alone. Only the attachment can say which are adjusted instead. */
export interface SparedExpiries extends Place {
  readonly codes: readonly string[];
  /** Empty where the words name none: "expiries without open interest". */
  readonly months: readonly Month[];
}

const TYPE = /(?<dividend>dividend futures?)|(?<future>(?:stock )?futures?)|\boptions?/;
const HEADING = new RegExp(String.raw`(?:${TYPE.source})(?:\s?:|(?<=^(?:\w{1,10} ){0,3}\w{1,10})$)`, 'gim');

const NO_INTEREST = phrase`\b(?:no|without|absence of|lack of|zero)(?: any)? open (?:interest|positions?)|\bonly\b${within(80)}with open interest`;
const NOT_ADJUSTED = phrase`\bno (?:other |further )?(?:contract )?adjustments?\b(?!${within(40)}(?:price|lot size))|\bnot (?:been |be )?adjusted\b`;
const CONDITION = phrase`\b(?:if|in case|should|unless|insofar|provided)\b`;
const OF_EXPIRIES = phrase`\b(?:maturit|expir|series)`;

/** Contracts that are not adjusted, as a rule for lack of open interest, and expiries that are not. */
export function readLeftAlone(
  body: Passage,
  contracts: readonly NoticeContract[],
  findings: Findings,
): { contracts: NoticeContract[]; spared: SparedExpiries[] } {
  const headings = body.all(HEADING, 'layout').filter(({ text }) => /^[A-Z]/.test(text));
  const bounds = [...headings, ...body.all(/[.;] (?=[A-Z])|: (?=[A-Z])/g)]
    .map(({ end }) => end)
    .sort((a, b) => a - b);
  const leftAlone = new Set<string>();
  const spared: SparedExpiries[] = [];

  [0, ...bounds].forEach((start, at) => {
    const next = headings.find((heading) => heading.end === bounds[at]);
    const sentence = body.slice(start, next?.start ?? bounds[at]);
    const named = contracts.filter(({ code }) => sentence.text.split(/\W+/).includes(code));
    const isSpared =
      sentence.first(NO_INTEREST) ?? (named.length > 0 ? sentence.first(NOT_ADJUSTED) : undefined);
    if (!isSpared) return;
    const heading = headings.findLast(({ end }) => end <= start);
    const types = [
      ...sentence.all(phrase`${TYPE}`),
      ...(heading && !sentence.first(phrase`${TYPE}`) ? [heading] : []),
    ];
    const scope =
      named.length > 0
        ? named
        : contracts.filter(({ type }) => types.some((each) => covers(each, type, headings)));
    const months = sentence
      .without(DATE)
      .all(EXPIRY)
      .map(({ text }) => expiryOf(text));
    const codes = (scope.length > 0 ? scope : contracts).map(({ code }) => code);

    if (sentence.first(CONDITION))
      findings.warn(sentence.line, `${quote(sentence.text)} is a condition, and is not applied`);
    else if (months.length > 0 || sentence.first(OF_EXPIRIES))
      spared.push({ line: sentence.line, text: sentence.text, codes, months });
    else if (!sentence.first(NOT_ADJUSTED) || (named.length === 0 && types.length === 0)) {
      findings.fault(
        sentence.line,
        `${quote(sentence.text)} does not say which contracts are left alone: give this notice as JSON`,
      );
    } else {
      for (const contract of scope) {
        leftAlone.add(contract.code);
        findings.source(`contracts[${contracts.indexOf(contract)}].adjust`, sentence);
      }
    }
  });
  return {
    contracts: contracts.map((each) => (leftAlone.has(each.code) ? { ...each, adjust: false } : each)),
    spared,
  };
}

/** Plain "Futures" are both kinds, unless the dividend futures have a heading of their own. */
function covers(
  { parts: { dividend, future } }: Found,
  type: ContractType,
  headings: readonly Found[],
): boolean {
  if (dividend !== undefined) return type === 'dividend-future';
  if (future === undefined) return type === 'option';
  const isBoth = !/stock/i.test(future) && !headings.some(({ parts }) => parts.dividend);
  return type === 'future' || (type === 'dividend-future' && isBoth);
}
