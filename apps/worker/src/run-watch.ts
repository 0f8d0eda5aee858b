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
    const known = this.watches.get(key);
    // One that has fired is of the time before the run was resumed.
    const watch = known && !known.signal.aborted ? known : this.start(runId, stage);
    this.watches.set(key, watch);
    watch.shards++;
    try {
      return await work(watch.signal);
    } finally {
      if (--watch.shards === 0) {
        clearInterval(watch.timer);
        if (this.watches.get(key) === watch) this.watches.delete(key);
      }
    }
  }

  private start(runId: string, stage: number) {
    const unwanted = new AbortController();
    setMaxListeners(0, unwanted.signal);
    let asking: Promise<unknown> | undefined;
    // One question at a time, or a slow database would have them take every connection.
    const check = (): void => {
      asking ??= this.store.runs
        .isAt(runId, stage)
        .then(
          (wanted) => wanted || unwanted.abort(),
          () => undefined,
        )
        .finally(() => (asking = undefined));
    };
    return { signal: unwanted.signal, timer: setInterval(check, CHECK_MS), shards: 0 };
  }
}
