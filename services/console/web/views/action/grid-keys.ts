// A grid has hundreds of links. Tab stops at one of them, and the arrow keys reach the rest.

const STEPS: Readonly<Record<string, readonly [down: number, right: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export function keepOneTabStop(grid: HTMLElement | null): void {
  const links = [...(grid?.querySelectorAll('a') ?? [])];
  const stop = links.find((link) => link.getAttribute('tabindex') === '0') ?? links[0];
  for (const link of links) link.tabIndex = link === stop ? 0 : -1;
}

/** Moves to the next figure in the arrow's direction, past any empty cells. */
export function moveByArrows(event: KeyboardEvent): void {
  const [step, from] = [STEPS[event.key], event.target];
  if (!step || event.altKey || !(from instanceof HTMLAnchorElement)) return;
  event.preventDefault();
  const rows = from.closest('tbody')?.rows;
  let [row, column] = [from.closest('tr')?.sectionRowIndex ?? 0, from.closest('td')?.cellIndex ?? 0];
  for (;;) {
    [row, column] = [row + step[0], column + step[1]];
    const cell = rows?.[row]?.cells[column];
    if (!cell) return;
    const to = cell.querySelector('a');
    if (!to) continue;
    [from.tabIndex, to.tabIndex] = [-1, 0];
    return to.focus();
  }
}
