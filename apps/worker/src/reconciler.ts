import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Log, RunQueue, Settings } from '#platform';
import { Store } from '#store';

/** Postgres is the truth: whatever it says is unfinished is enqueued again, in case the queue has lost it. */
@Injectable()
export class Reconciler implements OnApplicationBootstrap, OnModuleDestroy {
  private timer?: NodeJS.Timeout;
  private stopped = false;

  constructor(
    private readonly store: Store,
    private readonly queue: RunQueue,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    void this.reconcile();
  }

  onModuleDestroy(): void {
    this.stopped = true;
    clearTimeout(this.timer);
  }

  private async reconcile(): Promise<void> {
    try {
      for (const { id, stage } of await this.store.runs.active())
        if (!this.stopped) await this.queue.enqueueOutstanding(id, stage);
    } catch (error) {
      if (!this.stopped) this.log.warn('Could not reconcile the queue', error);
    }
    if (!this.stopped) this.timer = setTimeout(() => void this.reconcile(), this.settings.reconcileMs);
  }
}
