import type { Fact, InputFact } from '@exdate/book';

/** A fact, and then those that it brings into the book if it is an override. */
export function withCarried(fact: Fact): Fact[] {
  if (fact.type !== 'override' || !('facts' in fact)) return [fact];
  return [fact, ...(fact.action === 'void' ? fact.instead : fact.facts)];
}

export function voidedBy(fact: Fact): readonly InputFact[] {
  return fact.type === 'override' && fact.action === 'void' ? fact.facts : [];
}
