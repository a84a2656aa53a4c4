import { FileRefused } from '../../file-refused.ts';
import type { Findings } from '../findings.ts';
import { NOTICE_LIMITS } from '../limits.ts';

/** A piece of text as the PDF draws it, in points from the top left, in the order of drawing. */
export interface Run {
  readonly text: string;
  readonly left: number;
  readonly right: number;
  readonly baseline: number;
  readonly size: number;
  readonly monospace: boolean;
}

type Pdf = Awaited<ReturnType<typeof import('unpdf').getDocumentProxy>>;
type TextContent = Awaited<ReturnType<Awaited<ReturnType<Pdf['getPage']>>['getTextContent']>>;

export async function pdfPages(bytes: Buffer, findings: Findings): Promise<Run[][]> {
  // Loaded only here: it is large, and most calls read no PDF.
  const { getDocumentProxy } = await import('unpdf');
  let pdf: Pdf | undefined;
  try {
    // Left to itself the library skips what it cannot parse, and a page would go missing in silence.
    pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, stopAtErrors: true });
    return await readPages(pdf, findings);
  } catch (error) {
    if (error instanceof FileRefused || !(error instanceof Error)) throw error;
    throw findings.fatal(
      undefined,
      error.name === 'PasswordException'
        ? 'is an encrypted PDF that needs a password: save a copy without one'
        : `is a damaged PDF (${error.message}): fetch it again`,
    );
  } finally {
    await pdf?.destroy();
  }
}

async function readPages(pdf: Pdf, findings: Findings): Promise<Run[][]> {
  const { pdfPages: mostPages, textBytes } = NOTICE_LIMITS;
  if (pdf.numPages > mostPages) {
    throw findings.fatal(undefined, `has ${pdf.numPages} pages, more than the limit of ${mostPages}`);
  }
  const pages: Run[][] = [];
  let characters = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    const runs = uprightRuns(await (await pdf.getPage(number)).getTextContent());
    characters += runs.reduce((sum, { text }) => sum + text.length, 0);
    if (characters > textBytes)
      throw findings.fatal(undefined, `holds more than the limit of ${textBytes} characters`);
    pages.push(runs);
  }
  if (characters === 0) {
    throw findings.fatal(
      undefined,
      "is a scanned PDF, with no text in it: give the exchange's own PDF, or the notice as text or JSON",
    );
  }
  pages.forEach((runs, at) => {
    if (runs.length === 0)
      findings.warn(undefined, `page ${at + 1} has no text: if it is a scan, it was not read`);
  });
  return pages;
}

/** Turns the page the way that most of its text runs. The rest is a watermark or a margin note. */
function uprightRuns({ items, styles }: TextContent): Run[] {
  const byAngle = new Map<number, Run[]>();
  for (const item of items) {
    if (!('str' in item) || item.str.trim() === '') continue;
    const [a = 1, b = 0, c = 0, d = 1, x = 0, y = 0] = item.transform.map(Number);
    const angle = Math.atan2(b, a);
    const left = x * Math.cos(angle) + y * Math.sin(angle);
    const key = (Math.round((angle * 18) / Math.PI) + 36) % 36;
    const runs = byAngle.get(key) ?? [];
    byAngle.set(key, runs);
    runs.push({
      text: item.str.replace(/\s/g, ' '),
      left,
      right: left + item.width,
      baseline: x * Math.sin(angle) - y * Math.cos(angle),
      size: Math.hypot(c, d) || 1,
      monospace: styles[item.fontName]?.fontFamily === 'monospace',
    });
  }
  return [...byAngle.values()].reduce((most, runs) => (runs.length > most.length ? runs : most), []);
}
