import { seconds } from './processes.ts';

/** The key and value sizes of what a close published, by partition and topic. */
export async function shapesOf(deployment, beforeClose) {
  const shapes = deployment.partitions.map(() => []);
  for (const [topic, starts] of beforeClose) {
    for (const [partition, from] of starts.entries()) {
      const sizes = [];
      for await (const { records } of deployment.read(topic, partition, { from })) {
        for (const { key, value } of records) sizes.push(key.length, value?.length ?? 0);
      }
      shapes[partition].push({ topic, sizes: Uint16Array.from(sizes) });
    }
  }
  return shapes;
}

/** Records of exactly those sizes through the same transport, one transaction a partition, with no work done. */
export async function measureLimit(deployment, shapes) {
  const filler = Buffer.alloc(1 << 16, 'x');
  const sized = Array.from({ length: 1 << 12 }, (_, size) => (size === 0 ? null : filler.subarray(0, size)));
  const writers = await Promise.all(
    shapes.map((_, partition) => deployment.log.claim(`${deployment.prefix}.limit.${partition}`)),
  );
  const time = await seconds(() =>
    Promise.all(
      writers.map(async (writer, partition) => {
        for (const { topic, sizes } of shapes[partition]) {
          const name = deployment.name(topic);
          for (let at = 0; at < sizes.length; at += 2) {
            writer.append(name, partition, sized[sizes[at]], sized[sizes[at + 1]]);
            if (writer.full) await writer.flush();
          }
        }
        await writer.commit();
      }),
    ),
  );
  await Promise.all(writers.map((writer) => writer.close()));
  return time;
}
