import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { HistoryLost } from '@exdate/log';
import type { Deployment, Running } from '@exdate/runtime';
import { Follower, type Stretch } from './follower.ts';
import { claimHome, type Home } from './home.ts';
import { isDamage, Outdated, Store } from './store.ts';

export interface ModelSettings extends Running {
  readonly cache: string;
  /** Whether the log drops superseded records, as Kafka does. */
  readonly isCompacted: boolean;
}

/** Bounds how long a stop or a deleted file goes unnoticed. */
const WAIT_MS = 500;
/** Lets a busy log's transactions gather, so that each does not cost a commit here. */
const GATHER_MS = 100;
/** While nobody reads the model yet, it commits after this many offsets, which a restart then keeps. */
const BUILD_STEP = 500_000;

/** The read model of the live book. It follows the log, and builds itself again whenever it has to. */
export class LiveModel {
  /** Changes whenever an answer may have. */
  version = '';
  /** Offsets that are known to be in the log and not yet here. */
  behind = 0;

  private reader: Store | undefined;
  private damage: Error | undefined;
  private ready: (() => void) | undefined;
  private readonly events = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly deployment: Deployment,
    private readonly settings: ModelSettings,
  ) {}

  /** Undefined until the model has caught up once, because half a book must not be taken for the whole. */
  async store(waitMs: number): Promise<Store | undefined> {
    if (!this.reader && waitMs > 0)
      await once(this.events, 'built', { signal: AbortSignal.timeout(waitMs) }).catch(() => undefined);
    return this.reader;
  }

  /** For a reader that has met a damaged page. */
  reportDamage(error: Error): void {
    this.damage = error;
  }

  async follow(until: 'stopped' | 'caught up'): Promise<void> {
    const { monitor, signal, cache } = this.settings;
    while (!signal.aborted) {
      this.ready ??= monitor.busyWith('the console is building its read model');
      const home = claimHome(cache, `console-${this.deployment.layout.id}`);
      if (home.fallback)
        monitor.log('warn', 'The read model is in a temporary folder', { cause: home.fallback });
      const isNew = !existsSync(home.file);
      try {
        if (isNew) home.discard();
        return await this.followIn(home, until);
      } catch (error) {
        if (signal.aborted) return;
        const isCurable =
          error instanceof Outdated || isDamage(error) || (error instanceof HistoryLost && !isNew);
        if (!isCurable) throw error;
        monitor.log('warn', 'Building the read model again', { cause: error.message });
        home.discard();
      } finally {
        home.release();
      }
    }
  }

  private async followIn({ file }: Home, until: 'stopped' | 'caught up'): Promise<void> {
    const { monitor, signal, isCompacted } = this.settings;
    const writer = new Store(file, 'write');
    try {
      const follower = new Follower(this.deployment, writer, isCompacted);
      await follower.checkHistory();
      let stretches = await this.catchUp(follower);
      this.reader = new Store(file, 'read');
      this.ready?.();
      this.ready = undefined;
      this.events.emit('built');
      monitor.log('info', 'The read model is up to date', { file });

      while (until === 'stopped' && !signal.aborted) {
        const hasNews = await follower.waitBeyond(stretches, WAIT_MS);
        if (this.damage) throw this.damage;
        if (!existsSync(file)) throw new Outdated('its file was deleted');
        if (!hasNews) continue;
        stretches = await this.catchUp(follower);
        await setTimeout(GATHER_MS);
      }
    } finally {
      this.reader?.close();
      this.reader = this.damage = undefined;
      writer.close();
    }
  }

  private async catchUp(follower: Follower): Promise<Stretch[]> {
    const stretches = await follower.stretches();
    this.setBehind(stretches.reduce((sum, { from, until }) => sum + until - from, 0));
    let uncommitted = 0;
    for (const stretch of stretches) {
      for await (const offsets of follower.read(stretch, this.settings.signal)) {
        this.setBehind(this.behind - offsets);
        uncommitted += offsets;
        if (this.reader || uncommitted < BUILD_STEP) continue;
        follower.commit();
        uncommitted = 0;
      }
    }
    follower.commit();
    this.version = randomUUID();
    return stretches;
  }

  private setBehind(offsets: number): void {
    this.behind = offsets;
    this.settings.monitor.gauge('lag_records', { service: 'console' }, offsets);
  }
}
