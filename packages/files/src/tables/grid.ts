/** A workbook's cell that is not text. Its value is stored, so it has no spelling to interpret. */
export type StoredCell =
  | { readonly type: 'number'; readonly text: string; readonly paddedTo: number }
  /** `text` is a day, or a month for the first of a month that is shown without its day. */
  | { readonly type: 'date'; readonly text: string; readonly day: string }
  | { readonly type: 'unusable'; readonly text: string; readonly why: string };

/** Text is trimmed, so an empty cell is `''`. */
export type Cell = string | StoredCell;

export interface TableRow {
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** Cells of one column that are merged over several lines. Only the first holds the value. */
export interface MergedCells {
  readonly range: string;
  readonly column: number;
  readonly firstLine: number;
  readonly lastLine: number;
}

/** One way to see a file as rows and columns: a sheet, or text split at one separator. */
export type Grid = {
  /** Starts from the top each time. Throws FileRefused where the file cannot be read further. */
  rows(): AsyncIterable<readonly TableRow[]>;
} & (
  | { readonly type: 'text'; readonly separator: string }
  /** `merges` is complete once the rows have been read to the end. */
  | { readonly type: 'sheet'; readonly name: string; merges(): readonly MergedCells[] }
);

export function textOf(cell: Cell | undefined = ''): string {
  return typeof cell === 'string' ? cell : cell.text;
}

/** Also drops the padding of fixed-width exports and the end-of-file mark of DOS. */
export function trimmed(text: string): string {
  let end = text.length;
  if (end === 0 || (isVisibleAscii(text.charCodeAt(0)) && isVisibleAscii(text.charCodeAt(end - 1))))
    return text;
  while (end > 0 && (text.charCodeAt(end - 1) === 0 || text.charCodeAt(end - 1) === 0x1a)) end -= 1;
  return text.slice(0, end).trim();
}

function isVisibleAscii(code: number): boolean {
  return code > 0x20 && code < 0x7f;
}

export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text);
}
