import { hostname } from 'node:os';
import { Injectable } from '@nestjs/common';
import { InputError, NumericalError, messageOf } from '#errors';
import { Log, Metrics, RunQueue, Settings } from '#platform';
import { ENGINE_VERSION, runKind, type ResultSink } from '#runs';
import { ResultDigest, Store, isActive, type Run, type RunStep, type StoredShard } from '#store';
import { RunWatch } from './run-watch.js';
import { ThreadPool } from './thread-pool.js';

/** A step that throws this often fails its run. */
const MOST_FAILURES = 3;
/** So does one that keeps being started and never ends: it is killing its workers. */
const MOST_STARTS = 25;
/** Of a worker that is joining shards, before another may take over. */
const LONGEST_SILENCE_MS = 20_000;

/** The step belongs to another release of the engine, whose workers must take it. */
export class OtherEngineError extends Error {}

/** Takes any kind of run through its steps. Every step may be delivered late, twice, or to two workers at once. */
@Injectable()
export class Orchestrator {
  private readonly actor = `worker:${hostname()}:${process.pid}`;

  constructor(
    private readonly store: Store,
    private readonly queue: RunQueue,
    private readonly threads: ThreadPool,
    private readonly watch: RunWatch,
    private readonly settings: Settings,
    private readonly metrics: Metrics,
    private readonly log: Log,
  ) {}

  async perform(step: RunStep): Promise<void> {
    const { runId, stage, position } = step;
    const run = await this.store.runs.find(runId);
    if (!run || !isActive(run) || run.stage !== stage) return;
    if (run.engineVersion !== ENGINE_VERSION)
      throw new OtherEngineError(
        `The run needs engine ${run.engineVersion}, and this worker has ${ENGINE_VERSION}`,
      );
    if (run.status === 'queued') await this.store.runs.start(this.actor, runId);
    if (position === undefined) return this.attempt(step, 'Joining the shards', () => this.combine(run));

    const shard = await this.store.shards.get({ runId, stage, position });
    if (!shard.completedAt)
      await this.attempt(step, `Shard ${position + 1} (${shard.label})`, () => this.compute(run, shard));
    // Asked after the commit, so of two last shards at least one sees that none is left.
    if (!(await this.store.shards.anyPending(runId, stage)))
      await this.queue.enqueueOutstanding(runId, stage);
  }

  /** Rethrows an error that is worth a retry, and ends the run on any other. */
  private async attempt(step: RunStep, name: string, action: () => Promise<void>): Promise<void> {
    const fail = async (cause: string): Promise<void> => {
      if (await this.store.runs.end(this.actor, step.runId, { status: 'failed', error: `${name} ${cause}` }))
        this.log.info('Run failed', { runId: step.runId });
    };
    if ((await this.store.shards.count('starts', step)) > MOST_STARTS)
      return fail(`was started ${MOST_STARTS} times and never finished`);
    const timer = this.metrics.steps.startTimer({
      step: step.position === undefined ? 'combine' : 'compute',
    });
    try {
      await action();
      timer();
    } catch (error) {
      if (!(await this.store.runs.isAt(step.runId, step.stage))) return;
      if (error instanceof InputError || error instanceof NumericalError)
        return fail(`failed: ${error.message}`);
      this.log.warn(`${name} failed`, error, step);
      this.metrics.failures.inc();
      if ((await this.store.shards.count('failures', step)) < MOST_FAILURES) throw error;
      return fail(`failed ${MOST_FAILURES} times: ${messageOf(error)}`);
    }
  }

  private async compute(run: Run, shard: StoredShard): Promise<void> {
    const basis = await this.store.runs.basis(run.id, run.stage);
    const data: Uint8Array[][] = [];
    for (const range of shard.reads) {
      const chunks: Uint8Array[] = [];
      for await (const chunk of this.store.datasets.chunks(range)) chunks.push(chunk);
      data.push(chunks);
    }
    const request = { kind: run.kind, basis, task: shard.task, data };
    const partial = await this.watch.during(run.id, run.stage, (unwanted) =>
      this.threads.compute(request, unwanted),
    );
    await this.store.shards.complete(shard, this.actor, partial);
  }

  /** One transaction: the rows, the totals and the change of state are stored together or not at all. */
  private async combine({ id, kind: kindName, stage, warnings }: Run): Promise<void> {
    const kind = runKind(kindName);
    const ended = await this.store.exclusively(
      `combine ${id}`,
      async (tx) => {
        if (!(await tx.runs.isAt(id, stage))) return false;
        const digest = new ResultDigest();
        const sink: ResultSink = {
          write: (table, columns, rows) =>
            tx.results.addRows(table, id, digest.add(table, columns, rows), rows),
        };
        const outcome = await kind.combine(
          await tx.runs.basis(id, stage),
          tx.shards.partials(id, stage),
          sink,
        );
        let stands: boolean;
        if ('next' in outcome) {
          await tx.results.dropRows(id);
          stands = await tx.runs.advance(this.actor, id, stage, {
            basis: outcome.next,
            shards: this.settings.withinLimit(kind.plan(outcome.next)),
          });
        } else {
          const resultHash = digest.finish(outcome.figures);
          await tx.results.add({
            runId: id,
            figures: outcome.figures,
            columns: digest.columns,
            hash: resultHash,
          });
          const all = [...warnings, ...(outcome.warnings ?? [])];
          stands = await tx.runs.end(this.actor, id, { status: 'completed', warnings: all, resultHash });
        }
        if (!stands) throw new Error('The run was cancelled while its shards were being joined');
        return !('next' in outcome);
      },
      Math.max(LONGEST_SILENCE_MS, 2 * this.settings.lockMs),
    );
    if (ended) this.log.info('Run completed', { runId: id });
    else if (await this.store.runs.isAt(id, stage + 1)) await this.queue.enqueueOutstanding(id, stage + 1);
  }
}
