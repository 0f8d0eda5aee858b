import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { PoolClient } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { MoreThan, type EntityManager } from 'typeorm';
import { PolicyResult, Result, ScenarioResult, type ResultTableName, type StoredRow } from '../entities.js';
import { toPage, type Page, type PageRequest } from '../page.js';

const TABLES = {
  policies: { entity: PolicyResult, name: 'policy_results' },
  scenarios: { entity: ScenarioResult, name: 'scenario_results' },
};

export interface FigureRow {
  readonly id: string;
  readonly figures: readonly number[];
}

export interface PolicyHistoryEntry extends FigureRow {
  readonly seq: string;
  readonly runId: string;
  readonly kind: string;
  readonly spec: { valuationDate?: string };
  readonly finishedAt: Date;
  readonly columns: Result['columns'];
}

export interface PolicyQuery {
  /** Text in the id. */
  readonly search?: string;
  /** Positions in the book. */
  readonly among?: readonly number[];
  /** The place, from 0, of the figure to sort by. */
  readonly figure?: number;
  readonly descending?: boolean;
}

export interface PolicyChanges {
  readonly added: number;
  readonly removed: number;
  readonly changed: number;
  readonly same: number;
  readonly largest: readonly { id: string; before: number | null; after: number | null; change: number }[];
}

const ROWS_A_QUERY = 5000;

/** COPY's binary format: no text to escape, and each double keeps its bits. */
function binaryRows(runId: string, firstPosition: number, rows: readonly FigureRow[]): Buffer {
  const FLOAT8 = 701;
  const run = Buffer.from(runId.replaceAll('-', ''), 'hex');
  const size = rows.reduce(
    (sum, { id, figures }) => sum + 58 + Buffer.byteLength(id) + 12 * figures.length,
    21,
  );
  const out = Buffer.alloc(size);
  let at = out.write('PGCOPY\n\xff\r\n\0', 'latin1') + 8;
  const int = (value: number): void => void (at = out.writeInt32BE(value, at));
  rows.forEach(({ id, figures }, offset) => {
    at = out.writeInt16BE(4, at);
    int(16);
    at += run.copy(out, at);
    int(4);
    int(firstPosition + offset);
    int(Buffer.byteLength(id));
    at += out.write(id, at);
    // The array: its bytes, one dimension, no nulls, its type, its length, its first subscript.
    for (const word of [20 + 12 * figures.length, 1, 0, FLOAT8, figures.length, 1]) int(word);
    for (const figure of figures) {
      int(8);
      at = out.writeDoubleBE(figure, at);
    }
  });
  out.writeInt16BE(-1, at);
  return out;
}

export class ResultsRepository {
  constructor(private readonly manager: EntityManager) {}

  /** In bulk. Only inside a transaction, so that a result is stored whole or not at all. */
  async addRows(
    table: ResultTableName,
    runId: string,
    first: number,
    rows: readonly FigureRow[],
  ): Promise<void> {
    if (!this.manager.queryRunner) throw new Error('Result rows are written in a transaction');
    const client = (await this.manager.queryRunner.connect()) as PoolClient;
    const copy = copyFrom(
      `COPY ${TABLES[table].name} (run_id, position, id, figures) FROM STDIN (FORMAT binary)`,
    );
    await pipeline(Readable.from([binaryRows(runId, first, rows)]), client.query(copy));
  }

  /** Those of a stage that turned out not to be the last. */
  async dropRows(runId: string): Promise<void> {
    for (const { entity } of Object.values(TABLES)) await this.manager.delete(entity, { runId });
  }

  async add(result: Result): Promise<void> {
    await this.manager.insert(Result, result);
  }

  find(runId: string): Promise<Result | null> {
    return this.manager.findOneBy(Result, { runId });
  }

  async rows(table: ResultTableName, runId: string, page: PageRequest): Promise<Page<StoredRow>> {
    const rows = await this.manager.find(TABLES[table].entity, {
      where: { runId, position: MoreThan(Math.min(Number(page.cursor ?? -1), 0x7fffffff)) },
      order: { position: 'ASC' },
      take: page.limit + 1,
    });
    return toPage(rows, page.limit, ({ position }) => position);
  }

  /** A whole table in order, a batch at a time. */
  async *batches(table: ResultTableName, runId: string): AsyncIterable<StoredRow[]> {
    let cursor: string | undefined;
    do {
      const page = await this.rows(table, runId, { limit: ROWS_A_QUERY, cursor });
      if (page.items.length > 0) yield page.items;
      cursor = page.nextCursor ?? undefined;
    } while (cursor !== undefined);
  }

  /** In the book's order, unless a figure is given. The cursor is an offset. */
  async findPolicies(
    runId: string,
    page: PageRequest,
    { search = '', among, figure, descending }: PolicyQuery,
  ): Promise<Page<FigureRow>> {
    const offset = Number(page.cursor ?? 0);
    const rows = await this.manager.query<FigureRow[]>(
      `SELECT id, figures FROM policy_results
       WHERE run_id = $1 AND strpos(lower(id), lower($2)) > 0 AND ($6::int[] IS NULL OR position = ANY($6))
       ORDER BY figures[$3::int] ${descending ? 'DESC' : 'ASC'}, position OFFSET $4 LIMIT $5`,
      [runId, search, figure === undefined ? null : figure + 1, offset, page.limit + 1, among ?? null],
    );
    return toPage(rows, page.limit, () => offset + page.limit);
  }

  /** How one figure, at its place from 0 in each run's rows, differs by policy between two runs. */
  async comparePolicies(
    before: { runId: string; figure: number },
    after: typeof before,
  ): Promise<PolicyChanges> {
    const [changes] = await this.manager.query<PolicyChanges[]>(
      `WITH pairs AS (
         SELECT id, a.value AS before, b.value AS after, coalesce(b.value, 0) - coalesce(a.value, 0) AS change
         FROM (SELECT id, figures[$2] AS value FROM policy_results WHERE run_id = $1) a
         FULL JOIN (SELECT id, figures[$4] AS value FROM policy_results WHERE run_id = $3) b USING (id))
       SELECT count(*) FILTER (WHERE before IS NULL)::int AS added, count(*) FILTER (WHERE after IS NULL)::int AS removed,
         count(*) FILTER (WHERE before <> after)::int AS changed, count(*) FILTER (WHERE before = after)::int AS same,
         (SELECT coalesce(json_agg(p), '[]') FROM (SELECT * FROM pairs WHERE change <> 0 ORDER BY abs(change) DESC, id LIMIT 20) p) AS largest
       FROM pairs`,
      [before.runId, before.figure + 1, after.runId, after.figure + 1],
    );
    return changes;
  }

  policy(runId: string, id: string): Promise<StoredRow | null> {
    return this.manager.findOneBy(PolicyResult, { runId, id });
  }

  /** Newest first, without replays. */
  async policyHistory(ids: readonly string[], page: PageRequest): Promise<Page<PolicyHistoryEntry>> {
    const rows = await this.manager.query<PolicyHistoryEntry[]>(
      `SELECT r.seq, r.id AS "runId", r.kind, r.spec, r.finished_at AS "finishedAt", s.columns, p.id, p.figures
       FROM policy_results p JOIN runs r ON r.id = p.run_id JOIN results s ON s.run_id = p.run_id
       WHERE p.id = ANY($1) AND r.replay_of IS NULL AND ($2::bigint IS NULL OR r.seq < $2) ORDER BY r.seq DESC LIMIT $3`,
      [ids, page.cursor ?? null, page.limit + 1],
    );
    return toPage(rows, page.limit, ({ seq }) => seq);
  }
}
