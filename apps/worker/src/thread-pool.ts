import { Piscina } from 'piscina';
import { NumericalError } from '#errors';
import type { Computed, KernelSettings } from '#native';
import type { Log } from '#platform';
import type { ComputeReply, ComputeRequest } from './compute.thread.js';

/** Shards compute off the main thread, which stays free to renew their locks. */
export class ThreadPool {
  private readonly pool: Piscina<ComputeRequest, ComputeReply>;
  private toldOfFallback = false;

  constructor(
    threads: number,
    kernel: KernelSettings,
    private readonly log: Log,
  ) {
    const filename = new URL('./compute.thread.js', import.meta.url).href;
    this.pool = new Piscina({ filename, minThreads: threads, maxThreads: threads, workerData: kernel });
    this.pool.on('error', (error) => log.error('A computing thread failed', error));
  }

  /** Aborting ends the thread in mid-loop; the pool starts another. */
  async compute(request: ComputeRequest, signal: AbortSignal): Promise<Computed<Uint8Array>> {
    const reply = await this.pool.run(request, { signal });
    if ('refusal' in reply) throw new NumericalError(reply.refusal);
    if (reply.fallback && !this.toldOfFallback) {
      this.toldOfFallback = true;
      this.log.warn('The portable kernel runs in place of the native one', reply.fallback);
    }
    return reply;
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
