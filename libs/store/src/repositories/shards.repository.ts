import { IsNull, type EntityManager } from 'typeorm';
import { StoredPartial, StoredShard } from '../entities.js';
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

const ROWS_A_STATEMENT = 1000;

export class ShardsRepository {
  constructor(private readonly manager: EntityManager) {}

  async add(runId: string, stage: number, shards: readonly PlannedShard[]): Promise<void> {
    for (let first = 0; first < shards.length; first += ROWS_A_STATEMENT) {
      const batch = shards.slice(first, first + ROWS_A_STATEMENT);
      await this.manager.query(
        `INSERT INTO shards (run_id, stage, position, label, work, task, reads)
         SELECT $1, $2, $3 + n - 1, label, work, task, reads
         FROM unnest($4::text[], $5::float8[], $6::json[], $7::json[]) WITH ORDINALITY AS s (label, work, task, reads, n)`,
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

  get({ runId, stage, position }: Required<RunStep>): Promise<StoredShard> {
    return this.manager.findOneByOrFail(StoredShard, { runId, stage, position });
  }

  /** Adds one to a step's starts or failures and returns the new number. */
  async count(what: 'starts' | 'failures', { runId, stage, position }: RunStep): Promise<number> {
    const [table, condition, values] =
      position === undefined
        ? ['stages', '', [runId, stage]]
        : ['shards', 'AND position = $3', [runId, stage, position]];
    const [rows] = await this.manager.query<[{ total: number }[], number]>(
      `UPDATE ${table} SET ${what} = ${what} + 1 WHERE run_id = $1 AND stage = $2 ${condition} RETURNING ${what} AS total`,
      values,
    );
    return rows[0].total;
  }

  /** Stores a partial once, however often it is computed, and never for a run that has ended or moved on. */
  async complete(
    { runId, stage, position }: Required<RunStep>,
    worker: string,
    partial: Uint8Array,
  ): Promise<void> {
    await this.manager.query(
      `WITH live AS (SELECT id FROM runs WHERE id = $1 AND stage = $2 AND status = 'running' FOR SHARE),
       done AS (
         UPDATE shards SET completed_at = now(), worker = $4
         WHERE run_id IN (SELECT id FROM live) AND stage = $2 AND position = $3 AND completed_at IS NULL
         RETURNING run_id, stage, position)
       INSERT INTO partials SELECT run_id, stage, position, $5 FROM done`,
      [runId, stage, position, worker, partial],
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

  async work(runId: string, stage: number): Promise<number> {
    return (await this.manager.sum(StoredShard, 'work', { runId, stage })) ?? 0;
  }

  /** The depth of the queue, as the database knows it. */
  async outstanding(): Promise<{ runs: number; shards: number }> {
    const [row] = await this.manager.query<{ runs: number; shards: number }[]>(
      `SELECT count(DISTINCT r.id)::int AS runs, count(s.position)::int AS shards
       FROM runs r LEFT JOIN shards s ON s.run_id = r.id AND s.stage = r.stage AND s.completed_at IS NULL
       WHERE r.status IN ('queued', 'running')`,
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
      `SELECT count(*)::int AS shards, count(completed_at)::int AS "shardsDone", count(DISTINCT worker)::int AS workers,
              coalesce(sum(work) FILTER (WHERE completed_at IS NOT NULL) / nullif(sum(work), 0), 0) AS fraction
       FROM shards WHERE run_id = $1 AND stage = $2`,
      [runId, stage],
    );
    return row;
  }
}
