import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { publish } from '@exdate/runtime';
import { expect, it, onTestFinished } from 'vitest';
import { bookOf, HOLDINGS, smallBook } from '../../services/console/test/books.ts';
import { PATIENTLY } from '../../services/console/test/serving.ts';
import { exdate, succeeds } from '../support/command.ts';
import { dayClose, notice } from '../support/facts.ts';
import { startConsole } from './running.ts';

const models = (data) =>
  readdirSync(data, { recursive: true }).filter((name) => /console-.*\.sqlite$/.test(name));

it('runs the console among all the services, and stops cleanly', async () => {
  const { data, deployment } = await bookOf();
  const all = await startConsole(['all', '--data', data, '--port', '0', '--audit-every', '1'], {
    EXDATE_TOKEN: 'open sesame',
  });
  const get = (route) => all.get(route, {}, { headers: { authorization: 'Bearer open sesame' } });
  await publish(deployment, [[notice(), ...HOLDINGS, dayClose()]]);
  await expect
    .poll(() => get('actions'), PATIENTLY)
    .toMatchObject({ items: [{ status: 'applied', paid: '6.60' }] });
  await expect
    .poll(() => get('audit'), PATIENTLY)
    .toMatchObject({ report: { clean: true, totals: [{ paid: '6.60' }] } });
  expect(await (await fetch(all.url)).text()).toContain('<title>Exdate</title>');

  all.child.kill('SIGTERM');
  const { status, stderr } = await all.ended;
  expect([status, stderr.includes('sesame')]).toEqual([0, false]);
});

it('refuses to listen beyond loopback without a token, before it opens anything', async () => {
  const { status, stderr } = await exdate('run', 'console', '--data', join('no', 'log'), '--host', '0.0.0.0');
  expect([status, stderr]).toEqual([2, expect.stringContaining('Set EXDATE_TOKEN')]);
});

it('takes a free port when its usual one is taken, but never in place of one that it was given', async () => {
  const { data } = await bookOf();
  const holder = createServer().listen(7410, '127.0.0.1');
  // If something else has the port, that serves as well.
  await once(holder, 'listening').catch(() => {});
  onTestFinished(() => void holder.close());
  const { port } = new URL((await startConsole(['console', '--data', data])).url);
  expect(port).not.toBe('7410');
  expect(await exdate('run', 'console', '--data', data, '--port', port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('EADDRINUSE'),
  });
});

it('until idle, builds the read model only when asked for the console', async () => {
  const { data } = await smallBook();
  await succeeds('run', 'all', '--data', data, '--until-idle');
  expect(models(data)).toEqual([]);
  const { stderr } = await succeeds('run', 'console', '--data', data, '--until-idle');
  expect([models(data).length, stderr.includes('The console is at')]).toEqual([1, false]);
});
