import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { NOTICE_LIMITS } from '../limits.ts';

/** A piece of text as PDF.js reports it. */
export interface TextItem {
  readonly text: string;
  readonly transform: readonly number[];
  readonly width: number;
  readonly monospace: boolean;
}

export type Extracted =
  | { readonly outcome: 'read'; readonly pages: readonly (readonly TextItem[])[] }
  | { readonly outcome: 'too many pages'; readonly pages: number }
  | { readonly outcome: 'too much text' | 'too costly' | 'encrypted' }
  | { readonly outcome: 'damaged'; readonly why: string };

/**
 * PDF.js runs in a thread of its own. On a damaged file it leaves promises rejected, which would end the
 * process, and a small file can unpack without end, which only stopping the thread cuts short. The script
 * is text so that it needs no file of its own beside a bundle.
 */
const SCRIPT = `
const { parentPort, workerData: { library, limits } } = require('node:worker_threads');
const { getDocumentProxy } = require(library);
process.on('unhandledRejection', () => {});

async function extract(pdf) {
  if (pdf.numPages > limits.pdfPages) return { outcome: 'too many pages', pages: pdf.numPages };
  const pages = [];
  let characters = 0;
  while (pages.length < pdf.numPages) {
    const { items, styles } = await (await pdf.getPage(pages.length + 1)).getTextContent();
    const shown = items.filter(({ str }) => str?.trim());
    for (const { str } of shown) characters += str.length;
    if (characters > limits.textBytes) return { outcome: 'too much text' };
    pages.push(shown.map(({ str, transform, width, fontName }) =>
      ({ text: str, transform, width, monospace: styles[fontName]?.fontFamily === 'monospace' })));
  }
  return { outcome: 'read', pages };
}

// Without stopAtErrors the library skips what it cannot parse, and text would go missing in silence.
parentPort.on('message', (bytes) =>
  getDocumentProxy(bytes, { verbosity: 0, stopAtErrors: true })
    .then((pdf) => extract(pdf).finally(() => pdf.destroy()))
    .catch(({ name, message }) =>
      name === 'PasswordException' ? { outcome: 'encrypted' } : { outcome: 'damaged', why: message })
    .then((extracted) => parentPort.postMessage(extracted)));
`;

const WATCH_MS = 50;

/** Kept for the next file, because loading the library takes longer than reading a notice. */
let idle: Worker | undefined;

export async function extractText(bytes: Buffer): Promise<Extracted> {
  const thread = idle ?? startThread();
  idle = undefined;
  const overspent = new AbortController();
  const deadline = performance.now() + NOTICE_LIMITS.pdfSeconds * 1000;
  const mostMemory = process.memoryUsage.rss() + NOTICE_LIMITS.pdfMemoryBytes;
  const watch = setInterval(() => {
    if (performance.now() > deadline || process.memoryUsage.rss() > mostMemory) overspent.abort();
  }, WATCH_MS);
  try {
    thread.postMessage(new Uint8Array(bytes));
    const [extracted] = (await once(thread, 'message', { signal: overspent.signal })) as [Extracted];
    if (idle) await thread.terminate();
    else (idle = thread).unref();
    return extracted;
  } catch (error) {
    await thread.terminate();
    if (overspent.signal.aborted) return { outcome: 'too costly' };
    throw error;
  } finally {
    clearInterval(watch);
  }
}

function startThread(): Worker {
  const library = createRequire(import.meta.url).resolve('unpdf');
  return new Worker(SCRIPT, { eval: true, execArgv: [], workerData: { library, limits: NOTICE_LIMITS } });
}
