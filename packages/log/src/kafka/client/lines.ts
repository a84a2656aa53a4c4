import { createSecureContext, type SecureContext } from 'node:tls';
import { LogUnavailable } from '../../log.ts';
import { logClosed } from '../../refusals.ts';
import type { KafkaSettings } from '../settings.ts';
import { classify, isAnswer } from './faults.ts';
import { Line } from './line.ts';

/**
 * Lends each call a connection of its own. A broker serves one request at a time on a connection, so
 * on a shared one a long poll or a join would hold up other reads, commits and heartbeats.
 */
export class Lines {
  readonly #settings: KafkaSettings;
  readonly #secureContext: SecureContext | undefined;
  readonly #closed: AbortSignal;
  readonly #idle = new Map<string, Line[]>();
  readonly #busy = new Set<Line>();

  constructor(settings: KafkaSettings, closed: AbortSignal) {
    this.#settings = settings;
    this.#secureContext = settings.tls && secureContextOf(settings.tls);
    this.#closed = closed;
    closed.addEventListener('abort', () => {
      for (const line of [...this.#busy, ...[...this.#idle.values()].flat()]) line.hangUp();
    });
  }

  /** One attempt. An abort of the signal fails it at once. */
  async use<Result>(
    address: string,
    call: (line: Line) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    if (this.#closed.aborted) throw logClosed();
    const line = this.#takeIdle(address) ?? new Line(address, this.#settings, this.#secureContext);
    const hangUp = (): void => line.hangUp();
    signal?.addEventListener('abort', hangUp);
    this.#busy.add(line);
    let isReady = line.isOpen;
    try {
      if (!isReady) await line.broker.connect();
      // A hang-up does nothing to a line that has no socket yet.
      if (this.#closed.aborted) throw logClosed();
      isReady = true;
      return await call(line);
    } catch (error) {
      if (!isReady || !isAnswer(error)) hangUp();
      throw classify(error, address);
    } finally {
      signal?.removeEventListener('abort', hangUp);
      this.#busy.delete(line);
      if (line.isOpen) this.#idle.set(address, [...(this.#idle.get(address) ?? []), line]);
    }
  }

  #takeIdle(address: string): Line | undefined {
    const lines = this.#idle.get(address) ?? [];
    for (let line = lines.pop(); line; line = lines.pop()) if (line.isOpen) return line;
    return undefined;
  }
}

function secureContextOf({ ca, cert, key }: NonNullable<KafkaSettings['tls']>): SecureContext {
  try {
    return createSecureContext({ ca, cert, key });
  } catch (error) {
    throw new LogUnavailable(`The TLS certificate or key cannot be used: ${(error as Error).message}.`);
  }
}
