export const replacedBy = (notice): string[] => [notice.replaces ?? []].flat();

export const entryOf = (notice, contract: string) => notice.contracts.find(({ code }) => code === contract);

const kindsOf = ({ action }) => [action, ...(action.actions ?? [])].map(({ kind }) => kind);

export const areOfOneKind = (a, b) => kindsOf(a).some((kind) => kindsOf(b).includes(kind));

const rank = (notice) => `${notice.issued} ${notice.status === 'preliminary' ? 0 : 1}`;

/** For each of a venue's notices that names this contract and date, the notices that put it out. */
export function displacements(notices, contract: string, date: string) {
  const isHere = (notice) => notice.effective === date && entryOf(notice, contract) !== undefined;
  const replacementsOf = (notice) => notices.filter((other) => replacedBy(other).includes(notice.id));
  const here = notices.filter(isHere);

  const withdrawalsOf = (notice) => [
    ...replacementsOf(notice),
    ...here
      .filter((copy) => areOfOneKind(copy, notice))
      .flatMap(replacementsOf)
      .filter((replacement) => !isHere(replacement) && replacement.issued > notice.issued),
  ];
  const left = here.filter((notice) => withdrawalsOf(notice).length === 0);
  const outranking = (notice) =>
    left.filter((other) => areOfOneKind(other, notice) && rank(other) > rank(notice));

  return here.map((notice) => ({
    notice,
    by: left.includes(notice) ? outranking(notice) : withdrawalsOf(notice),
  }));
}

/** The notices that nothing puts out, lowest id first. */
export function contenders(notices, contract: string, date: string) {
  return displacements(notices, contract, date)
    .filter(({ by }) => by.length === 0)
    .map(({ notice }) => notice)
    .sort((a, b) => (a.id < b.id ? -1 : 1));
}
