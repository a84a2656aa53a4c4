import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { auditArchive, Auditor } from '@exdate/auditor';
import { Archive } from '@exdate/history';
import { setUp } from '@exdate/runtime';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/command.ts';
import { dayClose } from '../support/facts.ts';
import { embeddedLog, settle } from '../support/site.ts';

const histories = readdirSync(import.meta.dirname).filter((name) => !name.endsWith('.ts'));

// If one of these fails, the change alters what users have published. It needs a new edition, not a new recording.
describe.each(histories)('the recorded history %s', (name) => {
  const file = (part) => join(import.meta.dirname, name, part);
  const recorded = { ...JSON.parse(readFileSync(file('audit.json'), 'utf8')), clean: true, notes: [] };

  it('replays from its archive to the same seals', async () => {
    expect(await auditArchive(await Archive.open(file('journal.exdate.gz')))).toMatchObject(recorded);
  });

  it('opens as an embedded log, audits byte for byte, and goes on', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'log.sqlite'), gunzipSync(readFileSync(file('log.sqlite.gz'))));
    const deployment = await setUp(embeddedLog(folder), 'exdate');
    expect(await new Auditor(deployment).audit()).toMatchObject(recorded);
    await settle(deployment, dayClose('2030-01-02'));
    expect(await new Auditor(deployment).audit()).toMatchObject({ clean: true, facts: recorded.facts + 2 });
  });
});
