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
  type PlannedStage,
  type Run,
  type RunFilter,
  type RunInput,
  type ShardState,
} from '#store';
import type { Caller } from '../access/permissions.js';
import { BasesService } from '../bases/bases.service.js';
import { RemovalsService } from '../removals/removals.service.js';
import { Threads } from '../threads/threads.service.js';
import { THIS_RELEASE } from './release.js';
import { ResolverService, type ResolvedRun } from './resolver.service.js';
import { approvalView, runView, type RunView } from './run-views.js';

const PROGRESS_POLL_MS = 100;
/** Proxies drop a stream that stays silent. */
const HEARTBEAT_MS = 15_000;

type RunRequest = Pick<Run, 'spec' | 'submittedBy' | 'idempotencyKey' | 'replayOf'> & Pick<Caller, 'person'>;

@Injectable()
export class RunsService {
  constructor(
    private readonly store: Store,
    private readonly resolver: ResolverService,
    private readonly settings: Settings,
    private readonly queue: RunQueue,
    private readonly log: Log,
    private readonly threads: Threads,
    private readonly removals: RemovalsService,
    private readonly bases: BasesService,
  ) {}

  async submit(
    { actor, person }: Caller,
    document: unknown,
    idempotencyKey: string | null,
  ): Promise<RunView> {
    return this.once({
      spec: await this.bases.expand(document),
      submittedBy: actor,
      person,
      idempotencyKey,
      replayOf: null,
    });
  }

  /** From the specification and the uploaded bytes, on today's engine. */
  async replay(
    { actor, person }: Caller,
    { id, spec, inputs, engineVersion }: Run,
    idempotencyKey: string | null,
  ): Promise<RunView> {
    try {
      return await this.once({ spec, submittedBy: actor, person, idempotencyKey, replayOf: id }, inputs);
    } catch (error) {
      if (!(error instanceof InputError) || engineVersion === ENGINE_VERSION) throw error;
      const cause = `Engine ${engineVersion} accepted this run, and today's does not. "replay --with" repeats it on the earlier release`;
      throw new InputError([{ cause }, ...error.faults], error.omitted);
    }
  }

  async cancel(actor: string, id: string): Promise<RunView> {
    const { id: runId, stage } = await this.find(id);
    const pending = await this.store.shards.pending(runId, stage);
    if (await this.store.runs.end(actor, runId, { status: 'cancelled' }))
      // A job that stays does no harm: a worker drops it.
      this.queue
        .withdraw(runId, stage, pending)
        .catch((error: unknown) => this.log.warn('Could not withdraw jobs', error, { runId }));
    const run = await this.get(id);
    if (run.status !== 'cancelled') throw new ConflictException(`Run ${id} has ${run.status} already`);
    return run;
  }

  /** A run that is under way is left as it is, so that the request can be repeated. */
  async resume(actor: string, id: string): Promise<RunView> {
    const run = await this.find(id);
    if (isActive(run)) return this.view(run);
    if (run.status === 'completed') throw new ConflictException(`Run ${id} has completed already`);
    if (run.engineVersion !== ENGINE_VERSION)
      throw new ConflictException(
        `Run ${id} was begun by engine ${run.engineVersion}, and this is ${ENGINE_VERSION}. Submit it again`,
      );
    await this.removals.requireReadings(run);
    await this.removals.requirePresent(run.sources.map(({ runId }) => runId));
    const shards = await this.plan(run.kind, await this.store.runs.basis(run.id, run.stage));
    if (await this.store.runs.resume(actor, run.id, run.stage, shards))
      this.enqueue(run.id, run.stage, actor);
    return this.get(id);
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
      ...(await this.store.labels.of(run.id)),
      kernels: await shards.kernels(run.id),
      replay,
      removed: isActive(run) ? null : await this.store.removals.find(run.id),
      approval: approval && approvalView(approval),
    });
  }

  private async plan(kind: string, basis: unknown): Promise<PlannedStage['shards']> {
    return this.settings.withinLimit(await this.threads.run('plan', { kind, basis }));
  }

  /** Makes a run, unless the request's idempotency key has made one. */
  private async once(request: RunRequest, inputs?: readonly RunInput[]): Promise<RunView> {
    const { spec, submittedBy, idempotencyKey: key, replayOf } = request;
    const earlier = key === null ? null : await this.store.runs.findByIdempotencyKey(submittedBy, key);
    const run = earlier ?? (await this.create(await this.resolver.resolve(spec, inputs), request));
    if (hashOf(run.spec) === hashOf(spec) && run.replayOf === replayOf) return this.view(run);
    throw new InputError(`The Idempotency-Key was used for another specification, in run ${run.id}`);
  }

  /** Gives the earlier run instead, if a request with the same idempotency key has won a race. */
  private async create({ kind, basis, ...resolved }: ResolvedRun, request: RunRequest): Promise<Run> {
    const id = randomUUID();
    const { submittedBy: actor, idempotencyKey: key } = request;
    const shards = await this.plan(kind, basis);
    const warnings = [...resolved.warnings, ...(await this.bases.warningsOf(kind, request.spec))];
    const raced = await this.store.exclusively(`submit ${key ?? id}`, async ({ runs }) => {
      const earlier = key === null ? null : await runs.findByIdempotencyKey(actor, key);
      if (!earlier)
        await runs.create(
          {
            id,
            kind,
            engineVersion: ENGINE_VERSION,
            release: THIS_RELEASE,
            ...resolved,
            warnings,
            ...request,
          },
          { basis, shards },
        );
      return earlier;
    });
    if (raced) return raced;
    this.enqueue(id, 0, actor);
    return this.find(id);
  }

  /** The run is safe once committed: if this fails, the reconciler enqueues it. */
  private enqueue(runId: string, stage: number, actor: string): void {
    this.queue
      .enqueueOutstanding(runId, stage)
      .catch((error: unknown) => this.log.warn('Could not enqueue', error, { runId }));
    this.log.info('Run queued', { runId, actor });
  }
}
