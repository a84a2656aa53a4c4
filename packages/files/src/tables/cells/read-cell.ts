import { unguarded, visible } from '../../text/guard.ts';
import type { CellType } from '../columns.ts';
import type { Cell, StoredCell } from '../grid.ts';
import { readDay, readExpiry } from './date.ts';
import { readNumber } from './number.ts';
import type { Reading } from './reading.ts';
import { dividendKindWord, isPlaceholder, putCallWord, sideWord, venueWord } from './words.ts';

/** A spreadsheet keeps 15 digits of a number, and turns the rest to zeros. */
const DIGITS_KEPT = 15;

/** From a cell as people write it to the spelling of the messages. */
export function readCell(cell: Cell, type: CellType, commaSeparated: boolean): Reading {
  if (typeof cell !== 'string') return readStored(cell, type);
  if (type === 'name') return { value: unguarded(cell) };

  const text = visible(cell)
    .replace(/[！-～\u2009]/g, (wide) => wide.normalize('NFKC'))
    .trim();
  switch (type) {
    case 'code':
      return { value: text };
    case 'venue':
      return { value: venueWord(text) };
    case 'put-call':
      return { value: isPlaceholder(text) ? '' : putCallWord(text) };
    case 'version':
      return { value: isPlaceholder(text) ? '' : text.replace(/^(\d+)[.,]0+$/, '$1') };
    case 'side':
      return { value: sideWord(text) };
    case 'dividend-kind':
      return { value: dividendKindWord(text) };
    case 'expiry':
      return readExpiry(text);
    case 'day':
      return readDay(text);
    case 'strike':
      return isPlaceholder(text) ? { value: '' } : readNumber(text, { type: 'money', commaSeparated });
    case 'money':
    case 'decimal':
    case 'fraction':
    case 'whole':
      return readNumber(text, { type, commaSeparated });
  }
}

function readStored(cell: StoredCell, type: CellType): Reading {
  const isDate = type === 'day' || type === 'expiry';
  switch (cell.type) {
    case 'unusable':
      return { why: cell.why };
    case 'date':
      if (isDate) return { value: type === 'day' ? cell.day : cell.text };
      return { why: 'is a date: the spreadsheet may have converted what was typed' };
    case 'number':
      // As a number, 2022.1 could be January or October.
      if (isDate)
        return /^\d{4}\./.test(cell.text)
          ? { why: 'is a number, not a date' }
          : readCell(cell.text, type, false);
      if (type !== 'name' && type !== 'code') return { value: cell.text };
      return cell.text.length > DIGITS_KEPT
        ? { why: 'is stored as a number, which has lost its last digits: store it as text' }
        : { value: cell.text.padStart(cell.paddedTo, '0') };
  }
}
