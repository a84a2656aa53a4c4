// A spreadsheet runs a cell that starts with = + - or @, and the table reader tidies invisible characters.
// An apostrophe in front stops both. Text that only looks guarded is guarded too, so the step is reversible.
const NEEDS_GUARD = /^'*[=+\-@＝＋－＠]|[\u00a0\u2007\u202f\u200b\u2060\ufeff]/;

export function guarded(text: string): string {
  return NEEDS_GUARD.test(text) ? `'${text}` : text;
}

/** The name that a cell stands for. `unguarded(guarded(name))` is always `name`. */
export function unguarded(cell: string): string {
  if (!NEEDS_GUARD.test(cell)) return cell;
  return cell.startsWith("'") ? cell.slice(1) : visible(cell);
}

/** Without the no-break and zero-width spaces that come with text copied from a web page. */
export function visible(text: string): string {
  return text.replace(/[\u00a0\u2007\u202f]/g, ' ').replace(/[\u200b\u2060\ufeff]/g, '');
}
