/** Pads cells into columns. Those named in `right` are aligned to the right, as figures are. */
export function columns(rows: readonly (readonly string[])[], right: readonly number[] = []): string[] {
  const widths = rows.reduce<number[]>(
    (most, row) => [
      ...row.map((cell, at) => Math.max(cell.length, most[at] ?? 0)),
      ...most.slice(row.length),
    ],
    [],
  );
  const pad = (cell: string, at: number): string =>
    right.includes(at) ? cell.padStart(widths[at] ?? 0) : cell.padEnd(widths[at] ?? 0);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** A label at the left of its first line. Sections with no lines are left out. */
export function labelled(
  sections: readonly (readonly [label: string, lines: readonly string[]])[],
): string[] {
  const rows = sections.flatMap(([label, lines]) => lines.map((line, at) => [at === 0 ? label : '', line]));
  return columns(rows).map((line) => `  ${line}`);
}

export function grouped(figure: number | string): string {
  return String(figure).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}
