import { Injectable } from '@nestjs/common';
import { InputError, type Fault } from '#errors';
import { Settings } from '#platform';
import type { RunCost } from '#runs';
import { Store } from '#store';
import { BasesService } from '../bases/bases.service.js';
import { ResolverService } from '../runs/resolver.service.js';
import { Threads } from '../threads/threads.service.js';
import { durationOf, type Duration, type Timing } from './duration.js';

export interface PlanView {
  /** Why the run would be refused. If there are any, there is no cost. */
  readonly faults: readonly Fault[];
  readonly omittedFaults: number;
  readonly warnings: readonly string[];
  readonly cost: RunCost | null;
  /** Of the first stage, less any wait in the queue. Null unless a run of this kind and a like size has completed here. */
  readonly duration: Duration | null;
}

const RECENT_RUNS = 20;

@Injectable()
export class PlansService {
  constructor(
    private readonly store: Store,
    private readonly resolver: ResolverService,
    private readonly bases: BasesService,
    private readonly settings: Settings,
    private readonly threads: Threads,
  ) {}

  async plan(document: unknown): Promise<PlanView> {
    try {
      const spec = await this.bases.expand(document);
      const { kind, basis, warnings } = await this.resolver.resolve(spec);
      const cost = await this.threads.run('cost', { kind, spec, basis });
      this.settings.withinLimit([cost]);
      return {
        faults: [],
        omittedFaults: 0,
        warnings: [...warnings, ...(await this.bases.warningsOf(kind, spec))],
        cost,
        duration: durationOf(cost.work, await this.timings(kind)),
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { faults: error.faults, omittedFaults: error.omitted, warnings: [], cost: null, duration: null };
    }
  }

  private async timings(kind: string): Promise<Timing[]> {
    const { items } = await this.store.runs.list({ limit: RECENT_RUNS }, { kind, status: 'completed' });
    const timings: Timing[] = [];
    for (const { id, startedAt, finishedAt, importedFrom } of items)
      if (startedAt && finishedAt && !importedFrom)
        timings.push({
          work: await this.store.shards.work(id),
          seconds: (finishedAt.getTime() - startedAt.getTime()) / 1000,
        });
    return timings;
  }
}
