import { expect, it, onTestFinished } from 'vitest';
import { describeOnKafka } from '../../../test/support/cluster.ts';
import { connected, logWithTopic, openForTest, stockClient } from './support/kafka.ts';
import { eventually, untilAborted } from './support/reading.ts';
import { shareElsewhere, shareHere } from './support/sharers.ts';

describeOnKafka('a group', (cluster) => {
  it('divides the partitions evenly, without stopping the work on those that stay', async () => {
    const { log, topic, settings } = await logWithTopic(cluster, {}, 4);
    const first = shareHere(log, topic);
    await eventually(first.owned).toEqual([0, 1, 2, 3]);
    const second = shareHere(await openForTest(settings), topic);
    await eventually(second.owned).toEqual([2, 3]);
    expect(first.owned()).toEqual([0, 1]);

    await second.leave();
    await eventually(first.owned).toEqual([0, 1, 2, 3]);
    expect(first.starts).toEqual([0, 1, 2, 3, 2, 3]);
  });

  it('hands a partition over only when its work has ended', async () => {
    const { log, topic, settings } = await logWithTopic(cluster, {}, 2);
    const [stop, finish] = [new AbortController(), new AbortController()];
    const signals = new Map<number, AbortSignal>();
    const work = (partition: number, signal: AbortSignal): Promise<void> => {
      signals.set(partition, signal);
      return untilAborted(finish.signal);
    };
    const slow = log.share({ group: topic, topic, signal: stop.signal, work });
    onTestFinished(() => (stop.abort(), finish.abort(), slow));
    await eventually(() => signals.size).toBe(2);

    const second = shareHere(await openForTest(settings), topic);
    await eventually(() => signals.get(1)!.aborted).toBe(true);
    const admin = await connected(stockClient(cluster).admin());
    await eventually(async () => (await admin.describeGroups([topic])).groups[0]!.state).toBe('Stable');
    expect(second.starts).toEqual([]);
    finish.abort();
    await eventually(second.owned).toEqual([1]);
  });

  it('keeps a member that was frozen from fencing the new owner when it wakes', async () => {
    const { log, topic, settings } = await logWithTopic(cluster, { sessionTimeoutMs: 6000 });
    const sleeper = shareElsewhere({ topic, settings });
    await eventually(() => sleeper.lines).toContain('flushed 0');
    sleeper.child.kill('SIGSTOP');

    await eventually(shareHere(log, topic).owned).toEqual([0]);
    const owner = await log.claim(`${topic}-0`);
    sleeper.child.kill('SIGCONT');
    const admin = await connected(stockClient(cluster).admin());
    await eventually(async () => (await admin.describeGroups([topic])).groups[0]).toMatchObject({
      state: 'Stable',
      members: [{}, {}],
    });

    owner.append(topic, 0, null, null);
    await owner.commit();
    expect(sleeper.lines.filter((line) => !line.startsWith('flushed'))).toEqual(['claimed 0', 'stopped 0']);
  });
});
