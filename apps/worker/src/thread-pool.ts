import { Piscina } from 'piscina';
import { NumericalError } from '#errors';
import type { ComputeReply, ComputeRequest } from './compute.thread.js';

/** Shards compute off the main thread, which stays free to renew their locks. */
export class ThreadPool {
  private readonly pool: Piscina<ComputeRequest, ComputeReply>;

  constructor(threads: number, onError: (error: unknown) => void) {
    const filename = new URL('./compute.thread.js', import.meta.url).href;
    this.pool = new Piscina({ filename, minThreads: threads, maxThreads: threads });
    this.pool.on('error', onError);
  }

  /** Aborting ends the thread in mid-loop; the pool starts another. */
  async compute(request: ComputeRequest, signal: AbortSignal): Promise<Uint8Array> {
    const reply = await this.pool.run(request, { signal });
    if ('refusal' in reply) throw new NumericalError(reply.refusal);
    return reply.partial;
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
