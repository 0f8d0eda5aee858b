import { Injectable } from '@nestjs/common';
import { setMaxListeners } from 'node:events';
import { Store } from '#store';

const CHECK_MS = 250;

/** Tells shards when their run no longer wants them. All of a stage's shards in this process share one poll. */
@Injectable()
export class RunWatch {
  private readonly watches = new Map<
    string,
    { signal: AbortSignal; timer: NodeJS.Timeout; shards: number }
  >();

  constructor(private readonly store: Store) {}

  async during<T>(runId: string, stage: number, work: (unwanted: AbortSignal) => Promise<T>): Promise<T> {
    const key = `${runId} ${stage}`;
    const watch = this.watches.get(key) ?? this.start(runId, stage);
    this.watches.set(key, watch);
    watch.shards++;
    try {
      return await work(watch.signal);
    } finally {
      if (--watch.shards === 0) {
        clearInterval(watch.timer);
        this.watches.delete(key);
      }
    }
  }

  private start(runId: string, stage: number) {
    const unwanted = new AbortController();
    setMaxListeners(0, unwanted.signal);
    const check = (): void => {
      this.store.runs.isAt(runId, stage).then(
        (wanted) => wanted || unwanted.abort(),
        () => undefined,
      );
    };
    return { signal: unwanted.signal, timer: setInterval(check, CHECK_MS), shards: 0 };
  }
}
