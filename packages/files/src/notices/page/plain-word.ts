/** Characters that typesetters and word processors put in place of plain ones. */
export function plainWord(word: string): string {
  if (/^[!-~]*$/.test(word)) return word;
  return (
    word
      .replace(/\p{Cf}/gu, '')
      // Only ligatures and full-width forms: all of NFKC would turn a footnote mark into one more digit.
      .replace(/[\uFB00-\uFB06\uFF01-\uFF5E]/g, (character) => character.normalize('NFKC'))
      .replace(/[\u2010-\u2015\u2212]/g, '-')
      .replace(/[‘’´]/g, "'")
      .replace(/[“”„«»]/g, '"')
      .normalize()
  );
}
