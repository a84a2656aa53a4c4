const TTY_EVERY_MS = 100;
const LOG_EVERY_MS = 3_000;
const CLEAR_LINE = '\r\u001b[K';

let lastProgress = performance.now();
let isProgressShown = false;

/** Text from a file must not be able to move the cursor or retitle the window. */
function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

function write(stream: NodeJS.WriteStream, text: string): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
  stream.write(`${plain(text.trimEnd())}\n`);
}

export function print(result: string): void {
  write(process.stdout, result);
}

export function warn(warning: string): void {
  write(process.stderr, warning);
}

/** One changing line on a terminal; in a log, a line now and then. A short job shows none. */
export function progress(doing: string): void {
  const { isTTY } = process.stderr;
  if (performance.now() - lastProgress < (isTTY && isProgressShown ? TTY_EVERY_MS : LOG_EVERY_MS)) return;
  lastProgress = performance.now();
  if (!isTTY) return warn(doing);
  process.stderr.write(CLEAR_LINE + plain(doing));
  isProgressShown = true;
}
