import { IsNull, type EntityManager } from 'typeorm';
import { Stage, StoredPartial, StoredShard } from '../entities.js';
import { hashOf } from '../hash.js';
import { toPage, type Page, type PageRequest } from '../page.js';

export interface PlannedShard {
  readonly label: string;
  readonly work: number;
  readonly task: unknown;
  readonly reads: readonly StoredShard['reads'][number][];
}

/** A shard or, with no position, the combining of its stage. */
export interface RunStep {
  readonly runId: string;
  readonly stage: number;
  readonly position?: number;
}

export interface Progress {
  readonly shards: number;
  readonly shardsDone: number;
  /** The share of the stage's work that is done. */
  readonly fraction: number;
  /** How many worker processes have taken part. */
  readonly workers: number;
}

export interface ShardState extends Pick<
  StoredShard,
  'position' | 'label' | 'starts' | 'failures' | 'worker'
> {
  readonly done: boolean;
}

export interface Outstanding {
  readonly runs: number;
  readonly shards: number;
  /** The jobs that the queue should hold: the shards, and a join for each run that has none left. */
  readonly steps: number;
  /** The most seconds since a running run last finished a shard or changed its state. */
  readonly longestStall: number;
  /** The most seconds that a run has been queued. */
  readonly longestWait: number;
}

const ROWS_A_STATEMENT = 1000;

export class ShardsRepository {
  constructor(private readonly manager: EntityManager) {}

  async add(runId: string, stage: number, shards: readonly PlannedShard[]): Promise<void> {
    for (let first = 0; first < shards.length; first += ROWS_A_STATEMENT) {
      const batch = shards.slice(first, first + ROWS_A_STATEMENT);
      await this.manager.query(
        `INSERT INTO shards (run_id, stage, position, label, work, task, reads)
         SELECT $1, $2, $3 + n - 1, label, work, task, reads
         FROM unnest($4::text[], $5::float8[], $6::json[], $7::json[]) WITH ORDINALITY AS s (label, work, task, reads, n)
         ON CONFLICT DO NOTHING`,
        [
          runId,
          stage,
          first,
          batch.map(({ label }) => label),
          batch.map(({ work }) => work),
          batch.map(({ task }) => JSON.stringify(task)),
          batch.map(({ reads }) => JSON.stringify(reads)),
        ],
      );
    }
  }

  /** A cancelled run keeps only the count and the work of the shards that it never finished. */
  async dropUnfinished(runId: string): Promise<void> {
    await this.manager.query(
      `WITH dropped AS (DELETE FROM shards WHERE run_id = $1 AND completed_at IS NULL RETURNING stage, work)
       UPDATE stages SET dropped_shards = d.shards, dropped_work = d.work
       FROM (SELECT stage, count(*) AS shards, sum(work) AS work FROM dropped GROUP BY stage) d
       WHERE run_id = $1 AND stages.stage = d.stage`,
      [runId],
    );
  }

  /** Makes a stage's shards those of `plan` again, with no tries counted. Returns how many are done already. */
  async restore(runId: string, stage: number, plan: readonly PlannedShard[]): Promise<number> {
    const done = await this.manager.query<Pick<StoredShard, 'position' | 'task'>[]>(
      'SELECT position, task FROM shards JOIN partials USING (run_id, stage, position) WHERE run_id = $1 AND stage = $2',
      [runId, stage],
    );
    // Another build of the same engine may cut the work otherwise.
    const kept = done
      .filter(({ position, task }) => hashOf(task) === hashOf(plan[position]?.task ?? null))
      .map(({ position }) => position);
    for (const table of ['partials', 'shards'])
      await this.manager.query(
        `DELETE FROM ${table} WHERE run_id = $1 AND stage = $2 AND position NOT IN (SELECT unnest($3::int[]))`,
        [runId, stage, kept],
      );
    await this.add(runId, stage, plan);
    const afresh = { starts: 0, failures: 0, droppedShards: 0, droppedWork: 0 };
    await this.manager.update(Stage, { runId, stage }, afresh);
    return kept.length;
  }

  find({ runId, stage, position }: Required<RunStep>): Promise<StoredShard | null> {
    return this.manager.findOneBy(StoredShard, { runId, stage, position });
  }

  /** Adds to a step's starts or failures and returns the new number: 0 for a shard that has been dropped. */
  async count(
    what: 'starts' | 'failures',
    { runId, stage, position }: RunStep,
    by: 1 | -1 = 1,
  ): Promise<number> {
    const [table, condition, values] =
      position === undefined
        ? ['stages', '', [runId, stage]]
        : ['shards', 'AND position = $3', [runId, stage, position]];
    const [rows] = await this.manager.query<[{ total: number }[], number]>(
      `UPDATE ${table} SET ${what} = ${what} + ${by} WHERE run_id = $1 AND stage = $2 ${condition} RETURNING ${what} AS total`,
      values,
    );
    return rows.at(0)?.total ?? 0;
  }

  /** Stores a partial once, however often it is computed, and never for a run that has ended or moved on. */
  async complete(
    { runId, stage, position }: Required<RunStep>,
    worker: string,
    partial: Uint8Array,
    kernels: readonly string[] = [],
  ): Promise<void> {
    await this.manager.query(
      `WITH live AS (SELECT id FROM runs WHERE id = $1 AND stage = $2 AND status = 'running' FOR SHARE),
       done AS (
         UPDATE shards SET completed_at = now(), worker = $4, kernels = $6
         WHERE run_id IN (SELECT id FROM live) AND stage = $2 AND position = $3 AND completed_at IS NULL
         RETURNING run_id, stage, position)
       INSERT INTO partials SELECT run_id, stage, position, $5 FROM done`,
      [runId, stage, position, worker, partial, kernels],
    );
  }

  async pending(runId: string, stage: number): Promise<number[]> {
    const rows = await this.manager.find(StoredShard, {
      select: { position: true },
      where: { runId, stage, completedAt: IsNull() },
      order: { position: 'ASC' },
    });
    return rows.map(({ position }) => position);
  }

  async list(runId: string, stage: number, { cursor, limit }: PageRequest): Promise<Page<ShardState>> {
    const rows = await this.manager.query<ShardState[]>(
      `SELECT position, label, starts, failures, worker, completed_at IS NOT NULL AS done FROM shards
       WHERE run_id = $1 AND stage = $2 AND position > $3::bigint ORDER BY position LIMIT $4`,
      [runId, stage, cursor ?? -1, limit + 1],
    );
    return toPage(rows, limit, ({ position }) => position);
  }

  /** Of one stage, or of all that have been planned. */
  async work(runId: string, stage?: number): Promise<number> {
    return (
      (await this.manager.sum(StoredShard, 'work', stage === undefined ? { runId } : { runId, stage })) ?? 0
    );
  }

  /** Those that have computed any shard of the run. */
  async kernels(runId: string): Promise<string[]> {
    const rows = await this.manager.query<{ kernel: string }[]>(
      'SELECT DISTINCT unnest(kernels) AS kernel FROM shards WHERE run_id = $1 ORDER BY kernel',
      [runId],
    );
    return rows.map(({ kernel }) => kernel);
  }

  /** The queue, as the database knows it. */
  async outstanding(): Promise<Outstanding> {
    const [row] = await this.manager.query<Outstanding[]>(
      `SELECT count(*)::int AS runs, coalesce(sum(pending), 0)::int AS shards, coalesce(sum(greatest(pending, 1)), 0)::int AS steps,
         coalesce(extract(epoch FROM now() - min(moved) FILTER (WHERE status = 'running')), 0)::float8 AS "longestStall",
         coalesce(extract(epoch FROM now() - min(moved) FILTER (WHERE status = 'queued')), 0)::float8 AS "longestWait"
       FROM (
         SELECT r.status, count(s.position) FILTER (WHERE s.completed_at IS NULL) AS pending,
           greatest(max(s.completed_at), (SELECT max(at) FROM audit_entries WHERE subject = r.id::text)) AS moved
         FROM runs r LEFT JOIN shards s ON s.run_id = r.id AND s.stage = r.stage
         WHERE r.status IN ('queued', 'running') GROUP BY r.id) active`,
    );
    return row;
  }

  anyPending(runId: string, stage: number): Promise<boolean> {
    return this.manager.existsBy(StoredShard, { runId, stage, completedAt: IsNull() });
  }

  /** In the order of the plan, one in memory at a time. */
  async *partials(runId: string, stage: number): AsyncIterable<{ task: unknown; partial: Uint8Array }> {
    const shards = await this.manager.find(StoredShard, {
      where: { runId, stage },
      order: { position: 'ASC' },
    });
    for (const { position, task } of shards) {
      const stored = await this.manager.findOneBy(StoredPartial, { runId, stage, position });
      if (!stored) throw new Error(`The partial result of shard ${position + 1} is missing`);
      yield { task, partial: stored.bytes };
    }
  }

  async progress(runId: string, stage: number): Promise<Progress> {
    const [row] = await this.manager.query<Progress[]>(
      `SELECT count(position)::int + dropped_shards AS shards, count(completed_at)::int AS "shardsDone", count(DISTINCT worker)::int AS workers,
              coalesce(sum(work) FILTER (WHERE completed_at IS NOT NULL) / nullif(sum(work) + dropped_work, 0), 0) AS fraction
       FROM stages LEFT JOIN shards USING (run_id, stage) WHERE run_id = $1 AND stage = $2 GROUP BY dropped_shards, dropped_work`,
      [runId, stage],
    );
    return row;
  }
}
