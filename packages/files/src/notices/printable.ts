/** Text from a file could hold escape sequences, or marks that reverse what a terminal shows. */
export function printable(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\p{Cc}\p{Cf}\p{Cs}]/gu, '\uFFFD');
}

export function shortened(text: string, length: number): string {
  const shown = printable(text).trim();
  return shown.length > length ? `${shown.slice(0, length - 1).trimEnd()}…` : shown;
}

export function quote(text: string): string {
  return `"${shortened(text, 80)}"`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
