import { DECLARATION, SPREADSHEET } from './markup.ts';

/** Excel keeps this many digits of a number. */
export const MOST_DIGITS = 15;

const FIGURE_FORMATS = Array.from({ length: MOST_DIGITS + 1 }, (_, places) =>
  places === 0 ? '0' : `0.${'0'.repeat(places)}`,
);
const FORMATS = ['@', 'yyyy\\-mm\\-dd', '#,##0.00;[Red]\\-#,##0.00', ...FIGURE_FORMATS];
const FIRST_FREE_FORMAT_ID = 164;

/** Places in the list of cell styles below. A figure with n decimal places has `figure + n`. */
export const STYLE = { heading: 1, text: 2, day: 3, money: 4, figure: 5 } as const;

const numberFormats = FORMATS.map(
  (code, at) => `<numFmt numFmtId="${FIRST_FREE_FORMAT_ID + at}" formatCode="${code}"/>`,
);

const cellStyles = [
  '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
  '<xf numFmtId="0" fontId="1" fillId="2" borderId="0" xfId="0" applyFont="1" applyFill="1"/>',
  ...FORMATS.map(
    (_, at) =>
      `<xf numFmtId="${FIRST_FREE_FORMAT_ID + at}" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`,
  ),
];

export const STYLES_XML = [
  `${DECLARATION}<styleSheet xmlns="${SPREADSHEET}">`,
  `<numFmts count="${numberFormats.length}">${numberFormats.join('')}</numFmts>`,
  '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>',
  '<font><b/><sz val="11"/><color rgb="FFFFFFFF"/><name val="Calibri"/></font></fonts>',
  // Excel reserves the first two fills.
  '<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>',
  '<fill><patternFill patternType="solid"><fgColor rgb="FF1F3864"/></patternFill></fill></fills>',
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
  `<cellXfs count="${cellStyles.length}">${cellStyles.join('')}</cellXfs>`,
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
  '</styleSheet>',
].join('');
