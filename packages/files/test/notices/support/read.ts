import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { PriceFact } from '@exdate/book';
import { parseInput } from '@exdate/messages';
import { afterAll } from 'vitest';
import { FileRefused } from '../../../src/file-refused.ts';
import { readNotice, type NoticeOptions, type ReadNotice } from '../../../src/notices/index.ts';

const folder = mkdtempSync(join(tmpdir(), 'exdate-notices-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Notices of invented companies, in the exchanges' layouts. Their figures were worked out apart. */
export function fixture(name: string): string {
  return readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');
}

/** The file has no extension: its content must tell the format. */
export function read(
  content: string | Buffer,
  options: NoticeOptions = { contracts: ['LTD'] },
): Promise<ReadNotice> {
  const path = join(folder, 'notice');
  writeFileSync(path, content);
  return readNotice(path, options);
}

/** Each problem as `line: message`. */
export async function refusal(content: string | Buffer, options?: NoticeOptions): Promise<string[]> {
  try {
    const { notice } = await read(content, options);
    throw new Error(`Expected a refusal, and read ${JSON.stringify(notice)}`);
  } catch (error) {
    if (!(error instanceof FileRefused)) throw error;
    return shown(error.problems);
  }
}

export function shown(problems: readonly { line?: number; message: string }[]): string[] {
  return problems.map(({ line, message }) => (line === undefined ? message : `${line}: ${message}`));
}

/** Fails where the text lacks what is to be replaced, so that no case passes unchanged. */
export function edited(text: string, from: string | RegExp, to: string): string {
  const result = text.replace(from, to);
  if (result === text) throw new Error(`The notice does not hold ${String(from)}`);
  return result;
}

/** Rows of `contract expiry strike lot price [version]`, with `-` for a future's strike. */
export function prices(venue: string, date: string, rows: readonly string[]): PriceFact[] {
  return rows.map((row) => {
    const [contract, expiry, strike, lot_size, price, version] = row.split(' ');
    const option = strike === '-' ? {} : { put_call: 'C', strike };
    const parsed = parseInput('settlement-prices', {
      venue,
      date,
      contract,
      expiry,
      ...option,
      lot_size,
      price,
      version,
    });
    if ('faults' in parsed || parsed.value.type !== 'price') throw new Error(JSON.stringify(parsed));
    return parsed.value;
  });
}

/** An attachment's figures without their lines, to compare one layout with another. */
export function figuresOf({ attachment }: ReadNotice): Record<string, string[]> {
  const { strikes = [], lots = [], prices: futures = [] } = attachment ?? {};
  return {
    strikes: strikes.map((each) => `${each.contract} ${each.expiry} ${each.strike} ${each.adjustedStrike}`),
    lots: lots.map(
      (each) => `${each.contract} ${each.expiry ?? each.adjustedVersion ?? 'all'} ${each.adjustedLotSize}`,
    ),
    prices: futures.map(
      (each) => `${each.contract} ${each.expiry} ${each.settlementPrice} ${each.referencePrice}`,
    ),
  };
}
