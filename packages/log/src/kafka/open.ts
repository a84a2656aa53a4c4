import type { Log } from '../log.ts';
import type { KafkaSettings } from './settings.ts';

/** Resolves once a broker has answered. kafkajs is loaded only now, so the embedded log never pays for it. */
export async function openKafkaLog(settings: KafkaSettings): Promise<Log> {
  const { KafkaLog } = await import('./kafka-log.ts');
  return KafkaLog.open(settings);
}
