// A second process for the tests to kill or freeze. It shares a topic and commits to it without end.
import { setTimeout } from 'node:timers/promises';
import { openEmbeddedLog, openKafkaLog } from '../../src/index.ts';

const { directory, settings, topic } = JSON.parse(process.argv[2]!);
const log = directory ? openEmbeddedLog(directory) : await openKafkaLog(settings);

await log.share({
  group: topic,
  topic,
  signal: new AbortController().signal,
  work: async (partition, signal) => {
    const writer = await log.claim(`${topic}-${partition}`);
    try {
      console.log(`claimed ${partition}`);
      while (!signal.aborted) {
        writer.append(topic, partition, null, Buffer.from('committed'));
        await writer.commit();
        writer.append(topic, partition, null, Buffer.from('first half'));
        await writer.flush();
        console.log(`flushed ${partition}`);
        await setTimeout(50);
        writer.append(topic, partition, null, Buffer.from('second half'));
      }
    } finally {
      await writer.close();
      console.log(`stopped ${partition}`);
    }
  },
});
