import { columnLetters, DECLARATION, escaped, SCHEMAS, SPREADSHEET } from './markup.ts';
import { STYLES_XML } from './styles.ts';

export interface SheetEntry {
  readonly name: string;
  readonly columns: number;
  /** With the header. */
  lines: number;
}

const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

export function sheetPart(at: number): string {
  return `xl/worksheets/sheet${at + 1}.xml`;
}

/** Everything in a workbook but its sheets, by name. */
export function packageParts(sheets: readonly SheetEntry[]): Record<string, string> {
  const parts = [
    ...sheets.map((_, at) => ['worksheet', sheetPart(at)] as const),
    ['styles', 'xl/styles.xml'] as const,
  ];
  return {
    '[Content_Types].xml': contentTypes([['sheet.main', 'xl/workbook.xml'], ...parts]),
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/_rels/workbook.xml.rels': relationships(parts.map(([type, part]) => [type, part.replace('xl/', '')])),
    'xl/workbook.xml': workbook(sheets),
    'xl/styles.xml': STYLES_XML,
  };
}

type TypedPart = readonly [type: string, part: string];

function contentTypes(parts: readonly TypedPart[]): string {
  return [
    `${DECLARATION}<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    ...parts.map(([type, part]) => `<Override PartName="/${part}" ContentType="${CONTENT}.${type}+xml"/>`),
    '</Types>',
  ].join('');
}

function relationships(parts: readonly TypedPart[]): string {
  return [
    `${DECLARATION}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`,
    ...parts.map(
      ([type, part], at) =>
        `<Relationship Id="rId${at + 1}" Type="${RELATIONSHIPS}/${type}" Target="${part}"/>`,
    ),
    '</Relationships>',
  ].join('');
}

function workbook(sheets: readonly SheetEntry[]): string {
  return [
    `${DECLARATION}<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIPS}">`,
    '<bookViews><workbookView/></bookViews><sheets>',
    ...sheets.map(
      ({ name }, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
    ),
    '</sheets><definedNames>',
    // Excel needs each filter's range under this name in order to sort by it.
    ...sheets.map(({ name, columns, lines }, at) => {
      const range = `'${escaped(name)}'!$A$1:$${columnLetters(columns - 1)}$${lines}`;
      return `<definedName name="_xlnm._FilterDatabase" localSheetId="${at}" hidden="1">${range}</definedName>`;
    }),
    '</definedNames></workbook>',
  ].join('');
}
