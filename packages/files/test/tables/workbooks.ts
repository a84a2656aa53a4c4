import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';

/** Shared text, a plain number, or a cell's own XML from its attributes on. */
export type TestCell = string | number | { readonly xml: string };

export interface TestSheet {
  readonly name?: string;
  readonly hidden?: boolean;
  readonly rows: readonly (readonly TestCell[])[];
  /** XML that follows the rows. */
  readonly after?: string;
}

const FORMATS = { day: 14, dayWithoutYear: 16, month: 17, time: 20, zeros: 164, money: 165, longDate: 166 };
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/>
  <numFmt numFmtId="165" formatCode="#,##0.00 &quot;days&quot;;[Red]-#,##0.00"/>
  <numFmt numFmtId="166" formatCode="[$-40C]d\\ mmmm\\ yyyy;@"/></numFmts>
  <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs><xf/>${Object.values(FORMATS)
    .map((id) => `<xf numFmtId="${id}"/>`)
    .join('')}</cellXfs></styleSheet>`;

export function formatted(value: number, format: keyof typeof FORMATS): TestCell {
  return { xml: `s="${Object.keys(FORMATS).indexOf(format) + 1}"><v>${value}</v>` };
}

export function workbookParts(sheets: readonly TestSheet[], properties = ''): Record<string, string> {
  const texts: string[] = [];
  const cellXml = (cell: TestCell): string => {
    if (typeof cell === 'object') return cell.xml;
    return typeof cell === 'number' ? `><v>${cell}</v>` : `t="s"><v>${texts.push(cell) - 1}</v>`;
  };
  const rowXml = (cells: readonly TestCell[], at: number): string =>
    `<row r="${at + 1}">${cells.map((cell, column) => (cell === '' ? '' : `<c r="${String.fromCharCode(65 + column)}${at + 1}" ${cellXml(cell)}</c>`)).join('')}</row>`;
  const link = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="urn:x/${type}" Target="${target}"/>`;

  return {
    '_rels/.rels': `<Relationships>${link('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('s', 'styles', 'styles.xml')}${link('t', 'sharedStrings', '/xl/texts.xml')}
      ${sheets.map((_, at) => link(`r${at}`, 'worksheet', `sheet${at}.xml`)).join('')}</Relationships>`,
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${sheets
      .map(
        ({ name = 'Sheet1', hidden }, at) =>
          `<sheet name="${name}" state="${hidden ? 'hidden' : 'visible'}" r:id="r${at}"/>`,
      )
      .join('')}</sheets></workbook>`,
    'xl/styles.xml': STYLES,
    ...Object.fromEntries(
      sheets.map(({ rows, after = '' }, at) => [
        `xl/sheet${at}.xml`,
        `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData>${after}</worksheet>`,
      ]),
    ),
    'xl/texts.xml': `<sst>${texts.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
  };
}

export function zipped(parts: Readonly<Record<string, string>>, compress = true): Promise<Buffer> {
  const zip = new yazl.ZipFile();
  for (const [name, text] of Object.entries(parts))
    zip.addBuffer(Buffer.from(text), name, { compress, mtime: new Date(2020, 0, 1) });
  zip.end();
  return buffer(zip.outputStream);
}

export function workbook(...sheets: TestSheet[]): Promise<Buffer> {
  return zipped(workbookParts(sheets));
}
