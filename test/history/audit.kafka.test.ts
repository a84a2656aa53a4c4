import { partitionOf } from '@exdate/book';
import { expect, it } from 'vitest';
import { recordsOf } from '../accidents/mirror.ts';
import { CLOSE, eventually, newSite, row } from '../accidents/site.ts';
import { describeOnKafka } from '../support/cluster.ts';
import { EFFECTIVE } from '../support/facts.ts';
import { verdictOf } from './tampering.ts';

describeOnKafka('the auditor', (cluster) => {
  it('goes on from its marks, and divides, where commit markers take offsets', async () => {
    const site = await newSite(cluster, { partitions: 2 });
    await site.sendDay();
    await site.send('day-closes', CLOSE);
    await site.settle();
    await site.send('open-positions', row('A', 12, { sequence: 2 }));
    await site.send('day-closes', { ...CLOSE, date: EFFECTIVE });
    await site.succeeds('run', 'intake', '--until-idle');
    await site.succeeds('run', 'adjuster', '--until-idle');

    const audit = async (...flags) => {
      const { stdout, stderr } = await site.call('audit', '--json', ...flags);
      expect(stderr).toBe('');
      return JSON.parse(stdout);
    };
    const resumed = await audit('--resume', '--processes', '2');
    expect(resumed).toMatchObject({
      notes: [],
      resumed: [{ seal: 1 }, { seal: 1 }],
      totals: [{ paid: '7.92' }],
    });
    expect(verdictOf(resumed)).toEqual({ ...verdictOf(await audit()), clean: true });

    const auditors = [1, 2].map(() => site.start('run', 'auditor', '--audit-every', '1'));
    const shareOf = ({ output }) => output.stderr.match(/"partitions":\[.*?\]/g)?.at(-1);
    await eventually(() => auditors.map(shareOf).sort()).toEqual(['"partitions":[0]', '"partitions":[1]']);

    const [topic, partition] = [site.name('equalisation-payments'), partitionOf('euronext-paris', 'TO1', 2)];
    const [{ key, value }] = await recordsOf(cluster, topic, partition);
    await site.producer.send({ topic, messages: [{ key, value, partition }] });
    for (const { output } of auditors) await eventually(() => output.stderr).toContain('"kind":"doubled"');
  });
});
