import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import {
  exampleFiles,
  exdate,
  flags,
  reportsIn,
  rowsOf,
  scratch,
  succeeds,
  written,
} from '../support/command.ts';

/** An operator's evening and the morning after, through the command alone. `newLog` gives the flags of an empty log. */
export async function lifeOfAnAction(newLog) {
  const [log, folder] = [newLog(), scratch()];
  const { notice, ...book } = exampleFiles('totalenergies');
  const run = () => succeeds('run', 'all', '--until-idle', log);
  async function exported(from, ...more) {
    const out = scratch();
    await succeeds('export', from, '--out', out, more);
    return out;
  }

  await succeeds('setup', log, '--partitions', '2');
  await succeeds('configure', log, '--second-approver', 'on');
  await succeeds('publish', log, flags(book));
  await run();
  const rehearsed = await succeeds(
    'rehearse',
    log,
    flags({ notice, 'cum-price': '58.76', out: join(folder, 'trial') }),
  );
  expect(rehearsed.stdout).toContain('A lot of 100 becomes 102 at a close from 41.00 to 67.66');

  await succeeds('publish', log, flags({ notice, 'submitted-by': 'maker' }));
  await succeeds('approve', 'euronext-paris', 'CA221205DE', '--by', 'checker', log);
  await succeeds('close-day', 'euronext-paris', '2022-12-05', log);
  await run();
  const booked = await exported(log);
  expect(rowsOf(booked, 'equalisation-payments.csv')).toHaveLength(30);
  expect(rowsOf(folder, 'trial', 'equalisation-payments.csv')).toEqual(
    rowsOf(booked, 'equalisation-payments.csv'),
  );

  const amounts =
    'venue,contract,expiry,put_call,strike,lot_size,date,equalisation\neuronext-paris,TO1,2022-12,C,59,100,2022-12-06,-0.65';
  await succeeds('publish', log, '--series-values', written(folder, 'amounts.csv', amounts));
  await run();
  const payment = rowsOf(await exported(log), 'equalisation-payments.csv').find(
    ({ amount }) => amount === '-6.50',
  );
  expect((await succeeds('explain', payment.id, log)).stdout).toMatch(
    /exchange's own amount[^]*revision 1 +booking +-6.60[^]*revision 2 +reversal +6.60/,
  );

  const cancellation = {
    ...JSON.parse(readFileSync(notice, 'utf8')),
    id: 'X1',
    replaces: 'CA221205DE',
    status: 'cancelled',
    submittedBy: 'maker',
  };
  await succeeds('publish', log, '--notice', written(folder, 'cancellation.json', cancellation));
  await succeeds('approve', 'euronext-paris', 'X1', '--by', 'checker', log);
  await succeeds('close-day', 'euronext-paris', '2022-12-06', log);
  await run();
  const now = await exported(log);
  expect(rowsOf(now, 'equalisation-payments.csv')).toEqual([]);
  expect(new Set(rowsOf(now, 'positions.csv').map(({ lot_size }) => lot_size))).toEqual(
    new Set(['10', '100', '10000']),
  );
  expect(reportsIn(await exported(log, '--as-of', '2022-12-05'))).toEqual(reportsIn(booked));

  const [archive, elsewhere] = [join(folder, 'journal.exdate.gz'), newLog()];
  await succeeds('archive', log, '--out', archive);
  const audited = await succeeds('audit', log);
  expect((await succeeds('audit', '--archive', archive)).stdout).toBe(audited.stdout);
  await succeeds('restore', archive, elsewhere);
  await succeeds('run', 'all', '--until-idle', elsewhere);
  expect(await exdate('audit', elsewhere)).toMatchObject({ status: 0, stdout: audited.stdout });
  expect(reportsIn(await exported(elsewhere))).toEqual(reportsIn(now));
}
