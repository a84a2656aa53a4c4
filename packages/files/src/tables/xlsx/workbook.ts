import { posix } from 'node:path';
import type { Day } from '@exdate/rules';
import { SERIAL_EPOCH } from '../cells/date.ts';
import { refusal } from '../findings.ts';
import { TABLE_LIMITS } from '../limits.ts';
import type { Archive } from './archive.ts';
import { CellText } from './cell-text.ts';
import { readNumberFormats, type NumberFormat } from './number-formats.ts';
import { localName, walkWhole } from './xml.ts';

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly hidden: boolean;
}

/** All that is needed to understand a sheet's cells. */
export interface Workbook {
  readonly archive: Archive;
  readonly sheets: readonly Sheet[];
  readonly sharedTexts: readonly string[];
  readonly formats: readonly NumberFormat[];
  readonly epoch: Day;
}

interface Link {
  readonly type: string;
  readonly part: string;
}

/** Workbooks from an older Mac count their days from here. */
const EPOCH_1904: Day = '1904-01-01';

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = partOf(await linksFrom(archive, ''), 'officeDocument');
  if (!main?.endsWith('.xml')) throw notWorkbook(archive);
  const links = await linksFrom(archive, main);
  const sheets: Sheet[] = [];
  let epoch = SERIAL_EPOCH;
  await walkWhole(archive, main, TABLE_LIMITS.otherPartBytes, {
    open(element, attributes) {
      if (element === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) epoch = EPOCH_1904;
      if (element !== 'sheet') return;
      const { name = '', state = 'visible' } = attributes;
      const link = links.get(Object.entries(attributes).find(([key]) => localName(key) === 'id')?.[1] ?? '');
      if (link?.type === 'worksheet') sheets.push({ name, part: link.part, hidden: state !== 'visible' });
    },
  });
  if (sheets.length === 0) throw notWorkbook(archive);
  if (sheets.length > TABLE_LIMITS.sheets)
    throw refusal(archive.file, `has more than the limit of ${TABLE_LIMITS.sheets} sheets`);

  const [styles, texts] = [partOf(links, 'styles'), partOf(links, 'sharedStrings')];
  const formats = styles === undefined ? [] : await readNumberFormats(archive, styles);
  const sharedTexts = texts !== undefined && archive.has(texts) ? await readSharedTexts(archive, texts) : [];
  return { archive, sheets, sharedTexts, formats, epoch };
}

function notWorkbook({ file }: Archive): Error {
  return refusal(file, 'is a zip archive, but not an xlsx workbook: unpack it, or save it as xlsx or CSV');
}

/** A part's relationships, by id. The empty name stands for the package itself. */
async function linksFrom(archive: Archive, part: string): Promise<Map<string, Link>> {
  const folder = posix.dirname(part);
  const listing = posix.join(folder, '_rels', `${posix.basename(part)}.rels`);
  const links = new Map<string, Link>();
  if (!archive.has(listing)) return links;
  await walkWhole(archive, listing, TABLE_LIMITS.otherPartBytes, {
    open(element, { Id: id = '', Type: type = '', Target: target = '' }) {
      if (element !== 'Relationship') return;
      links.set(id, { type: posix.basename(type), part: posix.resolve('/', folder, target).slice(1) });
    },
  });
  return links;
}

function partOf(links: ReadonlyMap<string, Link>, type: string): string | undefined {
  return [...links.values()].find((link) => link.type === type)?.part;
}

async function readSharedTexts(archive: Archive, part: string): Promise<string[]> {
  const texts: string[] = [];
  const cellText = new CellText();
  await walkWhole(archive, part, TABLE_LIMITS.sharedTextBytes, {
    open: (element) => cellText.open(element),
    text: (text) => cellText.text(text),
    close(element) {
      cellText.close(element);
      if (element === 'si') texts.push(cellText.take());
    },
  });
  return texts;
}
