import { In, type EntityManager } from 'typeorm';
import { Run, Stage, StoredPartial, type RunStatus } from '../entities.js';
import { hashOf } from '../hash.js';
import { before, toPage, type Page, type PageRequest } from '../page.js';
import { AuditRepository } from './audit.repository.js';
import { ShardsRepository, type PlannedShard } from './shards.repository.js';

const ACTIVE: RunStatus[] = ['queued', 'running'];

export const isActive = (run: Pick<Run, 'status'>): boolean => ACTIVE.includes(run.status);

export type NewRun = Pick<
  Run,
  'id' | 'kind' | 'spec' | 'inputs' | 'warnings' | 'engineVersion' | 'idempotencyKey' | 'submittedBy'
>;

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
      await new AuditRepository(manager).record(run.submittedBy, 'run.queued', run.id, {
        kind: run.kind,
        engineVersion: run.engineVersion,
        specHash: hashOf(run.spec),
        basisHash: hashOf(first.basis),
        inputs: run.inputs,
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
      await manager.delete(StoredPartial, { runId: id });
      await new AuditRepository(manager).record(actor, `run.${status}`, id, details);
      return true;
    });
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

  async basis(runId: string, stage: number): Promise<unknown> {
    return (await this.manager.findOneByOrFail(Stage, { runId, stage })).basis;
  }

  async list(page: PageRequest, filter: { status?: RunStatus; kind?: string } = {}): Promise<Page<Run>> {
    const rows = await this.manager.find(Run, {
      where: {
        ...before(page),
        ...(filter.status !== undefined && { status: filter.status }),
        ...(filter.kind !== undefined && { kind: filter.kind }),
      },
      order: { seq: 'DESC' },
      take: page.limit + 1,
    });
    return toPage(rows, page.limit, ({ seq }) => seq);
  }
}

async function addStage(
  manager: EntityManager,
  runId: string,
  stage: number,
  plan: PlannedStage,
): Promise<void> {
  await manager.insert(Stage, { runId, stage, basis: plan.basis as object });
  await new ShardsRepository(manager).add(runId, stage, plan.shards);
}
