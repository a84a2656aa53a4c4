/** A line as it stands in the file, before its markup is taken off. */
export interface RawLine {
  readonly number: number;
  readonly text: string;
  readonly startsPage?: boolean;
  /** In a PDF, where the line and each of its characters stand. In text, counting says so. */
  readonly measured?: { readonly top: number; readonly extents: readonly Extent[] };
}

/** From left to right, in characters. */
export interface Extent {
  readonly left: number;
  readonly right: number;
}

export interface Word extends Extent {
  /** Empty where the word was all markup. */
  readonly text: string;
  /** How many tabs, or bars of a Markdown table, come before it in the line. */
  readonly cell: number;
}

/** What every format comes to: the words of a line, and where they stand. */
export interface Line {
  readonly number: number;
  /** The words, with a space between them, or a tab where they stand apart. */
  readonly text: string;
  readonly words: readonly Word[];
  /** How far down it stands. Only the distances between lines mean anything. */
  readonly top: number;
  readonly startsPage: boolean;
  /** False where positions are measured, and so hold only to within a character. */
  readonly typed: boolean;
}

export function visibleWords(line: Line): Word[] {
  return line.words.filter(({ text }) => text !== '');
}
