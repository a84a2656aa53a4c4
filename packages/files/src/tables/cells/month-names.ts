/** English, then French, German, Dutch, Italian, Portuguese and Norwegian, without accents. */
const NAMES = [
  'january janvier januar janner januari gennaio janeiro',
  'february fevrier februar februari febbraio fevereiro',
  'march mars marz maart marzo marco mrz mrt',
  'april avril aprile abril',
  'may mai mei maggio maio',
  'june juin juni giugno junho',
  'july juillet juli luglio julho',
  'august aout augustus agosto',
  'september septembre settembre setembro',
  'october octobre oktober ottobre outubro',
  'november novembre novembro',
  'december decembre dezember dicembre dezembro desember',
].map((names) => names.split(' '));

/** From 1, for a name or its first three letters or more. French `jui` fits two months, and so none. */
export function monthNamed(word: string): number | undefined {
  if (word.length < 3) return undefined;
  const months = NAMES.flatMap((names, at) => (names.some((name) => name.startsWith(word)) ? [at + 1] : []));
  return months.length === 1 ? months[0] : undefined;
}

/** The futures markets' letters: `Z` is December. */
export function monthCoded(letter: string): number | undefined {
  return letter.length === 1 ? 'fghjkmnquvxz'.indexOf(letter) + 1 || undefined : undefined;
}
