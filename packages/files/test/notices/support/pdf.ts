import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { blocksOf, withoutMarkup, wrapped } from './layouts.ts';

const MARGIN = 36;
const PADDING = 3;

export function pdf(
  draw: (page: PDFKit.PDFDocument) => void,
  options: PDFKit.PDFDocumentOptions = {},
): Promise<Buffer> {
  const document = new PDFDocument({ size: 'A4', margin: MARGIN, ...options });
  draw(document);
  document.end();
  return buffer(document);
}

/** The standard fonts hold only the Western letters. */
function western(text: string): string {
  return withoutMarkup(text)
    .replace(/[▪■]/g, '•')
    .replace(/[^\t\n -ÿ€•–]/g, '?');
}

/** The text printed line by line, as an editor prints it. */
export function printed(text: string, font: string, tab: string, width: number): Promise<Buffer> {
  return pdf((page) => {
    page.font(font).fontSize(7);
    let y = MARGIN;
    for (const line of wrapped(western(text).replaceAll('\t', tab), width).split('\n')) {
      if (y > page.page.height - 2 * MARGIN) [y] = [MARGIN, page.addPage()];
      page.text(line, MARGIN, y, { lineBreak: false });
      y += 10;
    }
  });
}

/** Real tables: cells that wrap, labels centred beside tall cells, and a number at the foot of each page. */
export function typeset(text: string, align: 'left' | 'center' | 'right'): Promise<Buffer> {
  return pdf((page) => {
    const width = page.page.width - 2 * MARGIN;
    let [y, number] = [MARGIN, 1];
    const makeRoom = (height: number) => {
      if (y + height < page.page.height - 2 * MARGIN) return;
      page.text(String(number++), width / 2, page.page.height - 1.5 * MARGIN, { lineBreak: false });
      page.addPage();
      y = MARGIN;
    };
    page.fontSize(8);
    for (const block of blocksOf(western(text))) {
      const rows = 'rows' in block ? block.rows : [[block.line]];
      const columns = Math.max(...rows.map((row) => row.length));
      const widths = columns === 2 ? [width / 4, width * 0.75] : Array(columns).fill(width / columns);
      for (const row of rows) {
        const heights = row.map((cell, at) => page.heightOfString(cell, { width: widths[at] - PADDING }));
        const height = Math.max(...heights);
        makeRoom(height);
        let x = MARGIN;
        row.forEach((cell, at) => {
          page.text(cell, x, y + (height - heights[at]) / 2, {
            width: widths[at] - PADDING,
            align: row.length > 2 ? align : 'left',
          });
          x += widths[at];
        });
        y += height + 4;
      }
    }
  });
}

/** PDFs that keep every column. */
export const PDFS: Record<string, (text: string) => Promise<Buffer>> = {
  'PDF with tables aligned left': (text) => typeset(text, 'left'),
  'PDF with tables centred': (text) => typeset(text, 'center'),
  'PDF with tables aligned right': (text) => typeset(text, 'right'),
  'PDF printed in Courier': (text) => printed(text, 'Courier', '  ', 120),
  'PDF printed in Helvetica': (text) => printed(text, 'Helvetica', '    ', 150),
};

export const LOSSY_PDFS: Record<string, (text: string) => Promise<Buffer>> = {
  'PDF printed with a tab as 1 space': (text) => printed(text, 'Helvetica', ' ', 150),
  'PDF printed with its tables wrapped': (text) => printed(text, 'Courier', '    ', 70),
};
