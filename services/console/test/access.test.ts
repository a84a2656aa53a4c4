import { expect, it } from 'vitest';
import { checkHost, refusalOf } from '../src/api/access.ts';
import { bookOf } from './books.ts';
import { PATIENTLY, serve } from './serving.ts';

it('needs a token to be reached from anywhere but this machine', () => {
  const refused = (host, more) => refusalOf({ host, ...more }) !== undefined;
  expect(['127.0.0.1', '127.8.0.1', '::1', 'localhost'].filter((host) => refused(host))).toEqual([]);
  expect(['0.0.0.0', '::', '', '192.0.2.1', '127.0.0.1.example'].filter((host) => !refused(host))).toEqual(
    [],
  );
  expect(refused('0.0.0.0', { token: 'secret' })).toBe(false);
  expect(refused('127.0.0.1', { allowedHosts: ['console.example'] })).toBe(true);
  expect(refusalOf({ host: '127.0.0.1', token: 'secret\n' })).toMatch(/^EXDATE_TOKEN must be printable/);
});

it('answers to any address once it is exposed, but only to the names that it was given', () => {
  const access = { host: '0.0.0.0', token: 'secret', allowedHosts: ['Console.example'] };
  for (const host of ['192.0.2.1:8080', '[2001:db8::1]', 'console.example', 'localhost:1'])
    expect(() => checkHost(host, access)).not.toThrow();
  for (const host of ['other.example', 'console.example@other.example', '', undefined])
    expect(() => checkHost(host, access)).toThrow('host name');
});

it('checks the host name and the origin', async () => {
  const { statusOf, url } = await serve((await bookOf()).data);
  expect(await statusOf('/api/state', { host: 'localhost:9' })).toBe(200);
  for (const path of ['/', '/openapi.json', '/api/state', '/metrics'])
    expect(await statusOf(path, { host: 'other.example' })).toBe(421);
  for (const headers of [
    { origin: 'http://other.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { 'sec-fetch-site': 'same-site' },
  ])
    expect(await statusOf('/api/rehearsals', headers, 'POST')).toBe(403);
  expect(await statusOf('/api/state', { origin: new URL(url).origin })).toBe(200);
});

it('asks for the token everywhere but at the probes and the description', async () => {
  const { statusOf, url } = await serve((await bookOf()).data, { token: 'secret' });
  for (const path of ['/api/state', '/api/positions?format=csv', '/api/nothing', '/metrics']) {
    expect(await statusOf(path)).toBe(401);
    expect(await statusOf(path, { authorization: 'Bearer secre' })).toBe(401);
  }
  expect(await statusOf('/api/rehearsals', {}, 'POST')).toBe(401);
  expect(await statusOf('/api/actions', { authorization: 'Bearer secret' })).toBe(200);
  for (const path of ['/healthz', '/readyz', '/openapi.json'])
    await expect.poll(() => statusOf(path), PATIENTLY).toBe(200);
  const metrics = await fetch(`${url}metrics`, { headers: { authorization: 'Bearer secret' } });
  expect(await metrics.text()).toContain('exdate_lag_records{service="console"} 0');
});

it('sends a strict policy with every answer', async () => {
  const { send } = await serve((await bookOf()).data);
  for (const { headers } of [
    await send('state'),
    await send('nothing'),
    await send('payments', { limit: 0 }),
    await send('payments', { format: 'csv' }),
  ]) {
    expect(headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    expect([headers.get('x-content-type-options'), headers.get('cache-control')]).toEqual([
      'nosniff',
      'no-store',
    ]);
  }
});

it('refuses an upload over the limit, whether or not it says its size', async () => {
  const { statusOf, send } = await serve((await bookOf()).data);
  expect(await statusOf('/api/rehearsals', { 'content-length': 21 * 2 ** 20 }, 'POST')).toBe(413);
  const body = ReadableStream.from([Buffer.alloc(20 * 2 ** 20), Buffer.alloc(1)]);
  expect((await send('rehearsals', {}, { method: 'POST', body, duplex: 'half' })).status).toBe(413);
});
