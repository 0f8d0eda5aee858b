import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import { z } from 'zod';
import { InputError } from '#errors';
import { Log, RunQueue } from '#platform';
import { ENGINE_VERSION, parseSpec, type InputCatalogue, type InputReference } from '#runs';
import {
  Store,
  hashOf,
  isActive,
  type Page,
  type PageRequest,
  type Run,
  type RunInput,
  type RunStatus,
  type StoredReading,
} from '#store';
import { DatasetsService } from '../datasets/datasets.service.js';
import { runView, type RunView } from './run-views.js';

const PROGRESS_POLL_MS = 100;
/** Proxies drop a stream that stays silent. */
const HEARTBEAT_MS = 15_000;

@Injectable()
export class RunsService {
  constructor(
    private readonly store: Store,
    private readonly datasets: DatasetsService,
    private readonly queue: RunQueue,
    private readonly log: Log,
  ) {}

  async submit(actor: string, document: unknown, idempotencyKey: string | null): Promise<RunView> {
    const { kind, spec } = parseSpec(document);
    const earlier = (runs: Store['runs']): Promise<Run | null> =>
      idempotencyKey === null ? Promise.resolve(null) : runs.findByIdempotencyKey(actor, idempotencyKey);
    let repeated = await earlier(this.store.runs);
    const id = randomUUID();
    if (!repeated) {
      const { catalogue, inputs, warnings } = await this.readInputs(kind.inputs(spec));
      const { basis, warnings: more } = await kind.resolve(spec, catalogue);
      const run = {
        id,
        kind: kind.name,
        spec: document as object,
        inputs,
        warnings: [...new Set([...warnings, ...more])],
        engineVersion: ENGINE_VERSION,
        idempotencyKey,
        submittedBy: actor,
      };
      const shards = kind.plan(basis);
      repeated = await this.store.exclusively(`submit ${idempotencyKey ?? id}`, async (tx) => {
        const raced = await earlier(tx.runs);
        if (!raced) await tx.runs.create(run, { basis, shards });
        return raced;
      });
    }
    if (repeated) {
      if (hashOf(repeated.spec) === hashOf(document)) return this.view(repeated);
      throw new InputError(`The Idempotency-Key was used for another specification, in run ${repeated.id}`);
    }
    // The run is safe once committed: if this fails, the reconciler enqueues it.
    this.queue
      .enqueueOutstanding(id, 0)
      .catch((error: unknown) => this.log.warn('Could not enqueue', error, { runId: id }));
    this.log.info('Run queued', { runId: id, actor });
    return this.get(id);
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

  async list(query: PageRequest & { status?: RunStatus; kind?: string }): Promise<Page<RunView>> {
    const { items, nextCursor } = await this.store.runs.list(query, query);
    const views: RunView[] = [];
    for (const run of items) views.push(await this.view(run));
    return { items: views, nextCursor };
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
    const result = run.status === 'completed' ? await this.store.results.find(run.id) : null;
    return runView(run, await this.store.shards.progress(run.id, run.stage), result);
  }

  private async readInputs(
    references: InputReference[],
  ): Promise<{ catalogue: InputCatalogue; inputs: RunInput[]; warnings: string[] }> {
    const readings = new Map<string, StoredReading>();
    for (const reference of references)
      readings.set(reference.path.join('.'), await this.datasets.reading(reference));
    const inputs = [...readings].map(([path, { id, kind, fileName, datasetId }]) => ({
      path,
      kind,
      fileName,
      datasetId,
      readingId: id,
    }));
    const warnings = [...readings.values()].flatMap((reading) => reading.warnings);
    const catalogue: InputCatalogue = {
      reading({ path }) {
        const reading = readings.get(path.join('.'));
        return reading
          ? Promise.resolve(reading)
          : Promise.reject(new Error(`${path.join('.')} is not a declared input`));
      },
      chunks: (range) => this.store.datasets.chunks(range),
    };
    return { catalogue, inputs, warnings };
  }
}
