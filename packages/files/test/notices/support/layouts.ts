/** The ways in which a notice's text reaches a desk. Each takes text whose tables are set with tabs. */

type Block = { rows: string[][] } | { line: string };

/** Consecutive lines with tabs are one table. */
export function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  for (const line of text.split('\n')) {
    const last = blocks.at(-1);
    if (!line.includes('\t')) blocks.push({ line });
    else if (last && 'rows' in last) last.rows.push(line.split('\t'));
    else blocks.push({ rows: [line.split('\t')] });
  }
  return blocks;
}

function withTables(text: string, set: (rows: string[][]) => string[]): string {
  return blocksOf(text)
    .flatMap((block) => ('rows' in block ? set(block.rows) : block.line))
    .join('\n');
}

export function withoutMarkup(text: string): string {
  return text
    .replace(/<\/?(?:p|ul)\b[^>]*>/g, ' ')
    .replace(/<\/?(?:a|b|u|del)\b[^>]*>|\*\*|^#+ /gm, '')
    .replace(/\$\$\\frac\{(.*)\}\{(\(.*\))\}\$\$/g, '$1 / $2')
    .replace(/\\text\{([^}]*)\}/g, '$1');
}

function aligned(pad: (cell: string, width: number) => string): (text: string) => string {
  return (text) =>
    withTables(text, (rows) => {
      const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
      return rows.map((row) => row.map((cell, column) => pad(cell, width(column))).join('  '));
    });
}

function expanded(stop: number): (text: string) => string {
  return (text) =>
    text.replace(/([^\t\n]*)\t/g, (_, cell: string) => cell + ' '.repeat(stop - (cell.length % stop)));
}

export function wrapped(text: string, width: number): string {
  return text.replace(new RegExp(`(?=[^\\n]{${width + 1}})([^\\n]{1,${width}}) +`, 'g'), '$1\n');
}

function pipeTables(text: string): string {
  return withTables(text, (rows) => {
    const [head = '', ...body] = rows.map((row) => `| ${row.join(' | ')} |`);
    return [head, `|${'---|'.repeat(rows[0]?.length ?? 1)}`, ...body];
  });
}

export function html(text: string): string {
  const inline = (words: string) =>
    words.replace(/\*\*(.+?)\*\*/g, '<strong>$1</strong>').replaceAll('€', '&euro;');
  const body = blocksOf(text).map((block) => {
    if ('line' in block) return block.line && `<p>${inline(block.line.replace(/^#+ /, ''))}</p>`;
    const rows = block.rows.map(
      (row) => `<tr>\n${row.map((cell) => `  <td>${inline(cell)}</td>`).join('\n')}\n</tr>`,
    );
    return `<table>\n${rows.join('\n')}\n</table>`;
  });
  const head = '<meta charset="utf-8"><title>Ratio: 0.5</title><style>td { padding: 0 4px }</style>';
  return `<!DOCTYPE html>\n<html><head>${head}</head>\n<body>\n${body.join('\n')}\n</body></html>`;
}

/** Layouts that keep every column. */
export const LAYOUTS: Record<string, (text: string) => string> = {
  'as it is': (text) => text,
  'Windows line ends': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'no markup': withoutMarkup,
  'doubled spaces': (text) => text.replaceAll(' ', '  '),
  'no blank lines': (text) => text.replace(/\n+/g, '\n'),
  'non-breaking spaces': (text) => text.replace(/(?<!<\w+) /g, '\u00A0'),
  'Markdown tables': pipeTables,
  HTML: html,
  'HTML of preformatted text': (text) =>
    `<html><pre>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre></html>`,
  'columns aligned left': aligned((cell, width) => cell.padEnd(width)),
  'columns aligned right': aligned((cell, width) => cell.padStart(width)),
  'columns centred': aligned((cell, width) => cell.padStart((width + cell.length) >> 1).padEnd(width)),
  'tab stops of 8': expanded(8),
  'tab stops of 4': expanded(4),
  'a tab as 4 spaces': (text) => text.replaceAll('\t', '    '),
  'a tab as 1 space': (text) => withoutMarkup(text).replaceAll('\t', ' '),
  ...Object.fromEntries(
    [40, 61, 78].map((width) => [
      `prose wrapped at ${width}`,
      (text: string) => text.replace(/^(?!(?:.*\t){2}).*$/gm, (line) => wrapped(line, width)),
    ]),
  ),
};

/** Layouts that lose the place of a figure in a sparse row. */
export const LOSSY_LAYOUTS: Record<string, (text: string) => string> = {
  'empty cells squeezed out': (text) => text.replace(/[\t ]+/g, ' '),
  'tables wrapped too': (text) => wrapped(withoutMarkup(text).replaceAll('\t', '  '), 60),
};
