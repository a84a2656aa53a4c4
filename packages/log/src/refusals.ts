import { type Cursor, HistoryLost, LogUnavailable } from './log.ts';

/** A call was cut short because its caller is stopping, which is not a failure of the work. */
export class Interrupted extends LogUnavailable {}

export const logClosed = (): Interrupted => new Interrupted('The log is closed.');

export const noSuchTopic = (topic: string): LogUnavailable =>
  new LogUnavailable(`There is no topic ${topic}. Run "exdate setup", or check the prefix.`);

export const noSuchPartition = (topic: string, partition: number): LogUnavailable =>
  new LogUnavailable(`The topic ${topic} has no partition ${partition}.`);

export const outOfRange = ({ topic, partition, offset }: Cursor, start: number, end: number): HistoryLost =>
  new HistoryLost(
    `Offset ${offset} is not in partition ${partition} of ${topic}, which runs from ${start} to ${end}.`,
  );

export const incompatibleSchema = (subject: string): LogUnavailable =>
  new LogUnavailable(`The new schema for ${subject} cannot read what its earlier versions wrote.`);
