/**
 * A pattern for words in a passage, whatever their case. Patterns are put together from named parts, and
 * every repetition in them is bounded, so that no text can make one run for long.
 */
export function phrase(text: TemplateStringsArray, ...parts: readonly (RegExp | string)[]): RegExp {
  const sources = parts.map((part) => `(?:${typeof part === 'string' ? part : part.source})`);
  return new RegExp(String.raw(text, ...sources), 'gi');
}

/** Up to so many characters, within one sentence. A point inside a figure ends none. */
export function within(characters: number): string {
  return String.raw`(?:[^.;]|\.(?=\S)){0,${characters}}?`;
}
