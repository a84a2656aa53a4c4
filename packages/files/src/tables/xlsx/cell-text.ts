import { TABLE_LIMITS } from '../limits.ts';
import type { Visitor } from './xml.ts';

/** Gathers a cell's value, or its runs of text, without formulas and the phonetic guides of Japanese. */
export class CellText implements Visitor {
  private gathered = '';
  private inText = false;
  private inGuide = false;

  open(element: string): void {
    if (element === 'rPh') this.inGuide = true;
    this.inText = (element === 'v' || element === 't') && !this.inGuide;
  }

  text(text: string): void {
    // Once past the limit, it only has to stay past it.
    if (this.inText && this.gathered.length <= TABLE_LIMITS.cellLength) this.gathered += text;
  }

  close(element: string): void {
    if (element === 'rPh') this.inGuide = false;
    this.inText = false;
  }

  take(): string {
    const { gathered } = this;
    this.gathered = '';
    if (!gathered.includes('_x')) return gathered;
    return gathered.replace(/_x([0-9a-fA-F]{4})_/g, (_, code: string) =>
      String.fromCharCode(parseInt(code, 16)),
    );
  }
}
