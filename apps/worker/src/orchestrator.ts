import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { InputError, NumericalError, messageOf } from '#errors';
import { Log, Metrics, RunQueue, Settings, timerMs } from '#platform';
import { ENGINE_VERSION, runKind, type ResultSink } from '#runs';
import { ResultDigest, Store, isActive, isOutage, type Run, type RunStep, type StoredShard } from '#store';
import { RunWatch } from './run-watch.js';
import { ThreadPool } from './thread-pool.js';

/** A step that throws this often fails its run. */
const MOST_FAILURES = 3;
/** So does one that keeps being started and never ends: it is killing its workers. */
const MOST_STARTS = 25;
/** Of a worker that is joining shards, before another may take over. */
const LONGEST_SILENCE_MS = 20_000;
/** In policy-scenario-months: about half a minute of one core. A larger shard has longer in proportion. */
const ORDINARY_WORK = 1e10;
const OUTAGE_PAUSE_MS = 500;

/** The step is not at fault, and should be offered again later. */
export class PutOff extends Error {
  constructor(readonly delayMs: number) {
    super('The step is put off');
  }
}

/** Takes any kind of run through its steps. Every step may be delivered late, twice, or to two workers at once. */
@Injectable()
export class Orchestrator {
  private readonly actor = `worker:${hostname()}:${process.pid}`;
  private abandoned = false;
  private latest?: { id: string; stage: number; work: number };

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
    try {
      await this.take(step);
    } catch (error) {
      if (!isOutage(error)) throw error;
      this.log.warn('A step waits for the database', error, step);
      this.metrics.outages.inc();
      // The next job would fare no better, so this worker's place stays taken for a moment.
      await sleep(OUTAGE_PAUSE_MS);
      throw new PutOff(OUTAGE_PAUSE_MS);
    }
  }

  /** The process is stopping, so what happens to the steps in hand is not their fault. */
  abandon(): void {
    this.abandoned = true;
  }

  private async take(step: RunStep): Promise<void> {
    const { runId, stage, position } = step;
    const { runs, shards } = this.store;
    const run = await runs.find(runId);
    if (!run || !isActive(run) || run.stage !== stage) return;
    if (run.engineVersion !== ENGINE_VERSION) {
      const cause = `The run needs engine ${run.engineVersion}, and this worker has ${ENGINE_VERSION}`;
      this.log.warn('Refused a shard', cause, step);
      throw new PutOff(this.settings.lockMs);
    }
    if (run.status === 'queued') await runs.start(this.actor, runId);
    if (position === undefined) {
      // A join may be left in the queue from before the run was resumed.
      if (await shards.anyPending(runId, stage)) return;
      return this.attempt(step, 'Joining the shards', () => this.combine(run));
    }

    const shard = await shards.find({ runId, stage, position });
    if (shard && !shard.completedAt)
      await this.attempt(step, `Shard ${position + 1} (${shard.label})`, () => this.compute(run, shard));
    // Asked after the commit, so of two last shards at least one sees that none is left.
    if (!(await shards.anyPending(runId, stage))) await this.enqueue(runId, stage);
  }

  /** If the queue refuses, the reconciler makes up for it. */
  private async enqueue(runId: string, stage: number): Promise<void> {
    if (await this.store.runs.isAt(runId, stage))
      await this.queue
        .enqueueOutstanding(runId, stage)
        .catch((error: unknown) => this.log.warn('Could not enqueue', error, { runId }));
  }

  /** Rethrows an error that is worth a retry, and ends the run on any other. */
  private async attempt(step: RunStep, name: string, action: () => Promise<void>): Promise<void> {
    const { runId, stage } = step;
    const { runs, shards } = this.store;
    const fail = async (cause: string): Promise<void> => {
      if (!(await runs.end(this.actor, runId, { status: 'failed', error: `${name} ${cause}` }))) return;
      this.log.info('Run failed', { runId });
      await this.queue.withdraw(runId, stage, await shards.pending(runId, stage));
    };
    if ((await shards.count('starts', step)) > MOST_STARTS)
      return fail(`was started ${MOST_STARTS} times and never finished`);
    const timer = this.metrics.steps.startTimer({
      step: step.position === undefined ? 'combine' : 'compute',
    });
    try {
      await action();
      timer();
    } catch (error) {
      if (this.abandoned) throw error;
      if (error instanceof PutOff && !(await runs.isAt(runId, stage))) return;
      if (isOutage(error) || error instanceof PutOff) {
        // No try is used up. If this write fails too, so will the count of the next start.
        await shards.count('starts', step, -1);
        throw error;
      }
      if (!(await runs.isAt(runId, stage))) return;
      if (error instanceof InputError || error instanceof NumericalError)
        return fail(`failed: ${error.message}`);
      this.log.warn('A step failed', error, { ...step, name });
      this.metrics.failures.inc();
      if ((await shards.count('failures', step)) < MOST_FAILURES) throw error;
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
    const request = { kind: run.kind, basis, task: shard.task, data, runWork: await this.workOf(run) };
    const seconds = (this.settings.shardMs / 1000) * Math.max(1, shard.work / ORDINARY_WORK);
    const { result, kernels } = await this.watch.during(run.id, run.stage, async (unwanted) => {
      const stop = new AbortController();
      const abort = (): void => stop.abort();
      const deadline = setTimeout(abort, timerMs(seconds));
      unwanted.addEventListener('abort', abort);
      try {
        unwanted.throwIfAborted();
        return await this.threads.compute(request, stop.signal);
      } catch (error) {
        // The run may have been resumed since it was cancelled.
        if (unwanted.aborted) throw new PutOff(0);
        if (!stop.signal.aborted) throw error;
        const cause = `it passed its deadline of ${+seconds.toPrecision(4)} seconds (HIGHWATER_SHARD_SECONDS)`;
        throw new Error(cause, { cause: error });
      } finally {
        clearTimeout(deadline);
        unwanted.removeEventListener('abort', abort);
      }
    });
    await this.store.shards.complete(shard, this.actor, result, kernels);
  }

  /** Of all its stages so far. It is remembered, since a run may have many thousands of shards. */
  private async workOf({ id, stage }: Run): Promise<number> {
    if (this.latest?.id !== id || this.latest.stage !== stage)
      this.latest = { id, stage, work: await this.store.shards.work(id) };
    return this.latest.work;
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
    else await this.enqueue(id, stage + 1);
  }
}
