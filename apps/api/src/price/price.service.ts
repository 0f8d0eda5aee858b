import { Injectable, type OnApplicationShutdown, ServiceUnavailableException } from '@nestjs/common';
import { Piscina } from 'piscina';
import { InputError } from '#errors';
import type { PriceResult } from '#highwater';
import { Log } from '#platform';
import { valueOf } from '../threads/outcome.js';
import type { PriceReply } from './price.thread.js';

const THREADS = 2;
const MOST_WAITING = 200;
const MOST_LISTED = 1000;
const MOST_SECONDS = 30;

/** Prices off the main thread, which stays free for other callers. */
@Injectable()
export class PriceService implements OnApplicationShutdown {
  private pool?: Piscina<unknown, PriceReply>;
  private unanswered = 0;

  constructor(private readonly log: Log) {}

  async price(document: unknown): Promise<PriceResult | PriceResult[]> {
    if (Array.isArray(document) && document.length > MOST_LISTED)
      throw new InputError(`a list may hold ${MOST_LISTED} requests at most, not ${document.length}`);
    return valueOf(await this.compute(document));
  }

  async onApplicationShutdown(): Promise<void> {
    await this.pool?.destroy();
  }

  private async compute(document: unknown): Promise<PriceReply> {
    if (this.unanswered >= THREADS + MOST_WAITING)
      throw new ServiceUnavailableException('Too many prices are waiting. Try again shortly');
    // Aborting ends the thread in mid-loop; the pool starts another.
    const signal = AbortSignal.timeout(1000 * MOST_SECONDS);
    this.unanswered++;
    try {
      return await (this.pool ??= this.startPool()).run(document, { signal });
    } catch (error) {
      if (!signal.aborted) throw error;
      throw new ServiceUnavailableException(
        `No price was ready in ${MOST_SECONDS} seconds. Ask for less at once, or use the command, which has no limit`,
      );
    } finally {
      this.unanswered--;
    }
  }

  private startPool(): Piscina<unknown, PriceReply> {
    const filename = new URL('./price.thread.js', import.meta.url).href;
    const pool = new Piscina<unknown, PriceReply>({
      filename,
      minThreads: 1,
      maxThreads: THREADS,
      idleTimeout: 60_000,
    });
    pool.on('error', (error: unknown) => this.log.error('A pricing thread failed', error));
    return pool;
  }
}
