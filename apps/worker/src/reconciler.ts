import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Log, RunQueue, Settings } from '#platform';
import { Store } from '#store';

/** Postgres is the truth: if the queue holds fewer jobs than it says are unfinished, they are enqueued again. */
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

  /** Jobs that are no longer wanted can hide a loss, but only until the workers have taken them. */
  private async restoreLostJobs(): Promise<void> {
    // In this order, a shard that ends meanwhile is not taken for a lost one.
    const held = await this.queue.size();
    if (held >= (await this.store.shards.outstanding()).steps) return;
    for (const { id, stage } of await this.store.runs.active())
      if (!this.stopped) await this.queue.enqueueOutstanding(id, stage);
  }

  private async reconcile(): Promise<void> {
    try {
      if (await this.store.takeTurnToReconcile(this.settings.reconcileMs)) {
        await this.restoreLostJobs();
        await this.store.runs.dropOldPartials(this.settings.resumeMs);
      }
    } catch (error) {
      if (!this.stopped) this.log.warn('Could not reconcile the queue', error);
    }
    if (!this.stopped) this.timer = setTimeout(() => void this.reconcile(), this.settings.reconcileMs);
  }
}
