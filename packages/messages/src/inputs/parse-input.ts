import type { InputFact } from '@exdate/book';
import type { Checked } from './faults.ts';
import { parseNotice } from './notice.ts';
import * as rows from './rows.ts';
import { quoted } from './values.ts';

const PARSERS = {
  'corporate-actions': (row: rows.Row): Checked<InputFact> => {
    const notice = parseNotice(row);
    return 'faults' in notice ? notice : { value: { type: 'notice', notice: notice.value } };
  },
  'open-positions': rows.parsePosition,
  'settlement-prices': rows.parsePrice,
  'series-values': rows.parseSeriesValues,
  'share-closes': rows.parseClose,
  dividends: rows.parseDividend,
  'day-closes': rows.parseDayClose,
  approvals: rows.parseApproval,
  settings: rows.parseSettings,
};

export type InputName = keyof typeof PARSERS;

/** The one check of every input, whether it came as a file's row, as JSON or as Avro. */
export function parseInput(name: InputName, input: unknown): Checked<InputFact> {
  if (isRow(input)) return PARSERS[name](input);
  return { faults: [{ path: [], message: `is ${quoted(input)}, and must be an object` }] };
}

function isRow(input: unknown): input is rows.Row {
  return typeof input === 'object' && input !== null && !Array.isArray(input);
}
