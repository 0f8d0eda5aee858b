import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { z } from 'zod';
import { InputError } from '#errors';
import { Log, RunQueue, Settings } from '#platform';
import { ENGINE_VERSION } from '#runs';
import {
  Store,
  hashOf,
  isActive,
  type Page,
  type PageRequest,
  type Run,
  type RunFilter,
  type ShardState,
} from '#store';
import { THIS_RELEASE } from './release.js';
import { ResolverService, type ResolvedRun } from './resolver.service.js';
import { approvalView, runView, type RunView } from './run-views.js';

const PROGRESS_POLL_MS = 100;
/** Proxies drop a stream that stays silent. */
const HEARTBEAT_MS = 15_000;

@Injectable()
export class RunsService {
  constructor(
    private readonly store: Store,
    private readonly resolver: ResolverService,
    private readonly settings: Settings,
    private readonly queue: RunQueue,
    private readonly log: Log,
  ) {}

  async submit(actor: string, document: unknown, idempotencyKey: string | null): Promise<RunView> {
    const earlier =
      idempotencyKey === null ? null : await this.store.runs.findByIdempotencyKey(actor, idempotencyKey);
    const run =
      earlier ??
      (await this.create(await this.resolver.resolve(document), {
        spec: document as object,
        submittedBy: actor,
        idempotencyKey,
        replayOf: null,
      }));
    if (hashOf(run.spec) === hashOf(document)) return this.view(run);
    throw new InputError(`The Idempotency-Key was used for another specification, in run ${run.id}`);
  }

  /** From the specification and the uploaded bytes, on today's engine. */
  async replay(actor: string, { id, spec, inputs }: Run): Promise<RunView> {
    const resolved = await this.resolver.resolve(spec, inputs);
    return this.view(
      await this.create(resolved, { spec, submittedBy: actor, idempotencyKey: null, replayOf: id }),
    );
  }

  async cancel(actor: string, id: string): Promise<RunView> {
    await this.store.runs.end(actor, (await this.find(id)).id, { status: 'cancelled' });
    const run = await this.get(id);
    if (run.status !== 'cancelled') throw new ConflictException(`Run ${id} has ${run.status} already`);
    return run;
  }

  async find(id: string): Promise<Run> {
    const run = z.guid().safeParse(id).success ? await this.store.runs.find(id) : null;
    if (!run) throw new NotFoundException(`No run has the id "${id}"`);
    return run;
  }

  async get(id: string): Promise<RunView> {
    return this.view(await this.find(id));
  }

  async list(query: PageRequest & RunFilter): Promise<Page<RunView>> {
    const { items, nextCursor } = await this.store.runs.list(query, query);
    const views: RunView[] = [];
    for (const run of items) views.push(await this.view(run));
    return { items: views, nextCursor };
  }

  async shards(id: string, page: PageRequest): Promise<Page<ShardState>> {
    return this.store.shards.list(id, (await this.find(id)).stage, page);
  }

  /** The run each time that it changes, until it ends or the listener has gone. */
  async *follow(id: string, listening: () => boolean): AsyncIterable<RunView> {
    let last = { state: '', at: 0 };
    while (listening()) {
      const run = await this.get(id);
      const state = JSON.stringify([run.status, run.progress]);
      if (state !== last.state || Date.now() - last.at > HEARTBEAT_MS) {
        last = { state, at: Date.now() };
        yield run;
      }
      if (!isActive(run)) return;
      await sleep(PROGRESS_POLL_MS);
    }
  }

  private async view(run: Run): Promise<RunView> {
    const { results, approvals, shards } = this.store;
    const result = run.status === 'completed' ? await results.find(run.id) : null;
    const approval = result && (await approvals.of(run.id));
    const replay =
      run.replayOf === null
        ? null
        : { of: run.replayOf, identical: result && result.hash === (await results.find(run.replayOf))?.hash };
    return runView(run, await shards.progress(run.id, run.stage), result, {
      replay,
      approval: approval && approvalView(approval),
    });
  }

  /** Gives the earlier run instead, if a request with the same idempotency key has won a race. */
  private async create(
    { kind, basis, ...resolved }: ResolvedRun,
    request: Pick<Run, 'spec' | 'submittedBy' | 'idempotencyKey' | 'replayOf'>,
  ): Promise<Run> {
    const id = randomUUID();
    const { submittedBy: actor, idempotencyKey: key } = request;
    const shards = this.settings.withinLimit(kind.plan(basis));
    const raced = await this.store.exclusively(`submit ${key ?? id}`, async ({ runs }) => {
      const earlier = key === null ? null : await runs.findByIdempotencyKey(actor, key);
      if (!earlier)
        await runs.create(
          {
            id,
            kind: kind.name,
            engineVersion: ENGINE_VERSION,
            release: THIS_RELEASE,
            ...resolved,
            ...request,
          },
          { basis, shards },
        );
      return earlier;
    });
    if (raced) return raced;
    // The run is safe once committed: if this fails, the reconciler enqueues it.
    this.queue
      .enqueueOutstanding(id, 0)
      .catch((error: unknown) => this.log.warn('Could not enqueue', error, { runId: id }));
    this.log.info('Run queued', { runId: id, actor });
    return this.find(id);
  }
}
