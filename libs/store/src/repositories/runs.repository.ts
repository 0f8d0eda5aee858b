import { In, IsNull, type EntityManager } from 'typeorm';
import { Run, Stage, StoredPartial, type RunStatus } from '../entities.js';
import { hashOf } from '../hash.js';
import { before, toPage, type Page, type PageRequest } from '../page.js';
import { AuditRepository } from './audit.repository.js';
import { LABEL_OF_RUN } from './labels.repository.js';
import { ShardsRepository, type PlannedShard } from './shards.repository.js';

const ACTIVE: RunStatus[] = ['queued', 'running'];
const RESUMABLE: RunStatus[] = ['failed', 'cancelled'];

export const isActive = (run: Pick<Run, 'status'>): boolean => ACTIVE.includes(run.status);

export type NewRun = Pick<
  Run,
  | 'id'
  | 'kind'
  | 'spec'
  | 'inputs'
  | 'sources'
  | 'replayOf'
  | 'warnings'
  | 'engineVersion'
  | 'idempotencyKey'
  | 'submittedBy'
> &
  Partial<Pick<Run, 'release'>> & {
    /** Who holds the identity that submitted it. Only the trail keeps this. */
    readonly person?: string | null;
    /** The key that signed the bundle that it came in. */
    readonly signedBy?: string | null;
  };

export interface RunFilter {
  readonly status?: RunStatus;
  readonly kind?: string;
  /** Runs that read this dataset. */
  readonly dataset?: string;
  /** Text in the id, the label, the entity, the author, a file's name or the valuation date. */
  readonly search?: string;
  readonly tag?: string;
  readonly replays?: boolean;
}

export interface CapitalRun extends Pick<Run, 'id' | 'kind' | 'status' | 'submittedBy'> {
  readonly entity: string;
  readonly valuationDate: string;
  /** Even if it has since been restated. */
  readonly wasApproved: boolean;
}

export interface PlannedStage {
  readonly basis: unknown;
  readonly shards: readonly PlannedShard[];
}

export type Ending =
  | { status: 'completed'; warnings: string[]; resultHash: string }
  | { status: 'failed'; error: string }
  | { status: 'cancelled' };

/** Every change of a run's state goes through here, with its audit entry. */
export class RunsRepository {
  constructor(private readonly manager: EntityManager) {}

  create(run: NewRun, first: PlannedStage): Promise<void> {
    return this.manager.transaction(async (manager) => {
      await manager.insert(Run, { ...run, status: 'queued', stage: 0 });
      await addStage(manager, run.id, 0, first);
      await new AuditRepository(manager).record(
        run.submittedBy,
        'run.queued',
        run.id,
        recordOf(run, first.basis),
      );
    });
  }

  /** A run that another installation completed. `addResult` stores its rows and figures; `origin` is its trail there. */
  addImported(
    actor: string,
    run: NewRun & Pick<Run, 'importedFrom' | 'submittedAt'>,
    { basis, resultHash, origin }: { basis: unknown; resultHash: string; origin: readonly object[] },
    addResult: () => Promise<void>,
  ): Promise<void> {
    return this.manager.transaction(async (manager) => {
      await manager.insert(Run, { ...run, status: 'running', stage: 0 });
      await addStage(manager, run.id, 0, { basis, shards: [] });
      await addResult();
      const details = {
        ...recordOf(run, basis),
        submittedBy: run.submittedBy,
        importedFrom: run.importedFrom,
        origin,
      };
      await new AuditRepository(manager).record(actor, 'run.imported', run.id, details);
      await new RunsRepository(manager).end(actor, run.id, {
        status: 'completed',
        warnings: run.warnings,
        resultHash,
      });
    });
  }

  start(actor: string, id: string): Promise<void> {
    return this.manager.transaction(async (manager) => {
      const change = { status: 'running' as const, startedAt: () => 'now()' };
      const { affected } = await manager.update(Run, { id, status: 'queued' }, change);
      if (affected) await new AuditRepository(manager).record(actor, 'run.running', id);
    });
  }

  /** Moves on to the stage after `stage`. False if the run has ended or moved on already. */
  advance(actor: string, id: string, stage: number, next: PlannedStage): Promise<boolean> {
    return this.manager.transaction(async (manager) => {
      const { affected } = await manager.update(Run, { id, stage, status: 'running' }, { stage: stage + 1 });
      if (!affected) return false;
      await addStage(manager, id, stage + 1, next);
      await manager.delete(StoredPartial, { runId: id });
      const details = { stage: stage + 1, basisHash: hashOf(next.basis) };
      await new AuditRepository(manager).record(actor, 'run.advanced', id, details);
      return true;
    });
  }

  /** False if the run had ended already: the first ending stands. */
  end(actor: string, id: string, ending: Ending): Promise<boolean> {
    return this.manager.transaction(async (manager) => {
      const { status, ...details } = ending;
      const { affected } = await manager.update(
        Run,
        { id, status: In(ACTIVE) },
        {
          status,
          finishedAt: () => 'clock_timestamp()',
          // Postgres cannot store a NUL, and a message may quote a user's file.
          ...('error' in ending && { error: ending.error.replaceAll('\0', '') }),
          ...('warnings' in ending && { warnings: ending.warnings }),
        },
      );
      if (!affected) return false;
      if (status === 'completed') await manager.delete(StoredPartial, { runId: id });
      if (status === 'cancelled') await new ShardsRepository(manager).dropUnfinished(id);
      await new AuditRepository(manager).record(actor, `run.${status}`, id, details);
      return true;
    });
  }

  /** Puts a failed or cancelled run back in the queue, with the `shards` of its stage. False for any other run. */
  resume(actor: string, id: string, stage: number, shards: readonly PlannedShard[]): Promise<boolean> {
    return this.manager.transaction(async (manager) => {
      const { affected } = await manager.update(
        Run,
        { id, stage, status: In(RESUMABLE) },
        { status: 'queued', finishedAt: null, error: null },
      );
      if (!affected) return false;
      const shardsKept = await new ShardsRepository(manager).restore(id, stage, shards);
      await new AuditRepository(manager).record(actor, 'run.resumed', id, { stage, shardsKept });
      return true;
    });
  }

  /** Of runs that ended long ago. Such a run can still be resumed, from the start of its stage. */
  async dropOldPartials(olderThanMs: number): Promise<void> {
    await this.manager.query(
      `DELETE FROM partials WHERE run_id IN (
         SELECT id FROM runs WHERE status = ANY($1) AND finished_at < now() - $2 * interval '1 ms'
           AND EXISTS (SELECT FROM partials WHERE run_id = id) FOR SHARE)`,
      [RESUMABLE, olderThanMs],
    );
  }

  find(id: string): Promise<Run | null> {
    return this.manager.findOneBy(Run, { id });
  }

  findByIdempotencyKey(submittedBy: string, idempotencyKey: string): Promise<Run | null> {
    return this.manager.findOneBy(Run, { submittedBy, idempotencyKey });
  }

  /** Whether the run still wants this stage's work. */
  isAt(id: string, stage: number): Promise<boolean> {
    return this.manager.existsBy(Run, { id, stage, status: In(ACTIVE) });
  }

  active(): Promise<Pick<Run, 'id' | 'stage'>[]> {
    return this.manager.find(Run, {
      select: { id: true, stage: true },
      where: { status: In(ACTIVE) },
      order: { seq: 'ASC' },
    });
  }

  /** The person behind the identity that submitted a run, if one was known. */
  async personOf(id: string): Promise<string | null> {
    const filter = { subject: id, action: 'run.queued' };
    const { items } = await new AuditRepository(this.manager).list({ limit: 1 }, filter);
    return (items.at(0)?.details as Pick<NewRun, 'person'> | undefined)?.person ?? null;
  }

  /** Every run that has the dataset as an input, or the run as a source. */
  using(id: string): Promise<Run[]> {
    return this.manager
      .createQueryBuilder(Run, 'run')
      .where("EXISTS (SELECT FROM json_array_elements(run.inputs) input WHERE input->>'datasetId' = :id)", {
        id,
      })
      .orWhere("EXISTS (SELECT FROM json_array_elements(run.sources) source WHERE source->>'runId' = :id)")
      .getMany();
  }

  async basis(runId: string, stage: number): Promise<unknown> {
    return (await this.manager.findOneByOrFail(Stage, { runId, stage })).basis;
  }

  async list(
    page: PageRequest,
    { status, kind, dataset, search, tag, replays = true }: RunFilter = {},
  ): Promise<Page<Run>> {
    const query = this.manager
      .createQueryBuilder(Run, 'run')
      .where({
        ...before(page),
        ...(status && { status }),
        ...(kind && { kind }),
        ...(!replays && { replayOf: IsNull() }),
      })
      .orderBy('run.seq', 'DESC')
      .limit(page.limit + 1);
    const anyInput = (condition: string): string =>
      `EXISTS (SELECT FROM json_array_elements(run.inputs) input WHERE ${condition})`;
    if (dataset) query.andWhere(anyInput("input->>'datasetId' = :dataset"), { dataset });
    const holds = (text: string): string => `strpos(lower(${text}), lower(:search)) > 0`;
    const label = `SELECT concat_ws(' ', label->>'name', label->>'note', label->>'tags') FROM ${LABEL_OF_RUN} found(label)`;
    const facts = `concat_ws(' ', run.id, run.kind, run.submitted_by, run.spec->>'valuationDate', run.spec->'entity'->>'name', (${label}))`;
    const tags = `jsonb_array_elements_text(${LABEL_OF_RUN}->'tags')`;
    if (tag) query.andWhere(`EXISTS (SELECT FROM ${tags} tag WHERE lower(tag) = lower(:tag))`, { tag });
    if (search) query.andWhere(`(${holds(facts)} OR ${anyInput(holds("input->>'fileName'"))})`, { search });
    return toPage(await query.getMany(), page.limit, ({ seq }) => seq);
  }

  /** Those of these kinds that could be approved, newest first. An entity's books are left out, unless approved. */
  ofCapital(kinds: readonly string[]): Promise<CapitalRun[]> {
    return this.manager.query(
      `SELECT id, kind, status, submitted_by AS "submittedBy", coalesce(spec->'entity'->>'name', '') AS entity,
         spec->>'valuationDate' AS "valuationDate", id IN (SELECT run_id FROM approvals) AS "wasApproved"
       FROM runs WHERE kind = ANY($1) AND status <> 'cancelled' AND replay_of IS NULL AND imported_from IS NULL
         AND (id IN (SELECT run_id FROM approvals) OR id::text NOT IN (
           SELECT book->>'runId' FROM runs, json_array_elements(sources) book WHERE kind = 'entity'))
       ORDER BY seq DESC`,
      [kinds],
    );
  }
}

/** What the trail keeps of a run's inputs, to hold the stored run against. */
const recordOf = (
  { kind, engineVersion, release, spec, inputs, sources, replayOf, person, signedBy }: NewRun,
  basis: unknown,
): object => ({
  kind,
  engineVersion,
  release,
  specHash: hashOf(spec),
  basisHash: hashOf(basis),
  inputs,
  sources,
  replayOf,
  person,
  signedBy,
});

async function addStage(
  manager: EntityManager,
  runId: string,
  stage: number,
  plan: PlannedStage,
): Promise<void> {
  await manager.insert(Stage, { runId, stage, basis: plan.basis as object });
  await new ShardsRepository(manager).add(runId, stage, plan.shards);
}
