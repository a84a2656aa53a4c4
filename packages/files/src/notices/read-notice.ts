import type { Notice } from '@exdate/rules';
import type { Problem } from '../file-refused.ts';
import type { Attachment } from './attachment/attachment.ts';
import { Findings, inLineOrder, type Source } from './findings.ts';
import { readJsonNotice } from './json-notice.ts';
import { openNotice } from './notice-file.ts';
import type { NoticeOptions } from './options.ts';

export interface ReadNotice {
  readonly file: string;
  readonly notice: Notice;
  readonly sources: readonly Source[];
  /** Noise that was read through. No repair changes a figure. */
  readonly repairs: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly attachment?: Attachment;
}

/** Throws `FileRefused`, with every problem found, unless the file gives one valid notice. */
export async function readNotice(path: string, options: NoticeOptions = {}): Promise<ReadNotice> {
  const findings = new Findings(path);
  const file = await openNotice(options.encoding, findings);
  if (file.format !== 'json') throw findings.fatal(undefined, 'is not a notice in JSON');
  const notice = readJsonNotice(file.text, options, findings);
  const { sources, repairs, warnings } = findings;
  return { file: path, notice, sources, repairs: inLineOrder(repairs), warnings: inLineOrder(warnings) };
}
