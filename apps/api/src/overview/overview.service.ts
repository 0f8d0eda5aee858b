import { Injectable } from '@nestjs/common';
import { Settings } from '#platform';
import type { EntityFigures, QuarterFigures } from '#runs';
import { Store, type CapitalRun } from '#store';
import { permissionsOf, type Caller } from '../access/permissions.js';
import { whyNotIndependent } from '../approvals/independence.js';
import { BasesService, type BasisView } from '../bases/bases.service.js';
import type { RunView } from '../runs/run-views.js';
import { RunsService } from '../runs/runs.service.js';
import { CLOSING_KINDS, closesOf, type Closes } from './closes.js';

export interface Solvency {
  readonly runId: string;
  readonly valuationDate: string;
  readonly currency: string;
  readonly regime: string;
  readonly ownFunds: number;
  readonly scr: number;
  readonly scrRatio: number | null;
  readonly mcrRatio: number | null;
}

export interface EntityOverview {
  /** Empty for the runs that name none. */
  readonly name: string;
  /** Oldest first. */
  readonly approved: readonly Solvency[];
  /** The run that the next quarter should follow. */
  readonly toFollow: string | null;
  /** The newest run at the latest valuation date. */
  readonly close: {
    readonly run: RunView;
    readonly solvency: Solvency | null;
    /** How many data checks flag some rows. */
    readonly flaggedChecks: number | null;
    readonly scenariosPass: boolean | null;
  };
}

export interface Overview {
  readonly entities: readonly EntityOverview[];
  /** What the caller may approve, and nobody has. */
  readonly awaiting: { readonly runs: readonly RunView[]; readonly bases: readonly BasisView[] };
}

type Figures = Pick<EntityFigures, 'capital'> & Partial<Pick<QuarterFigures, 'data' | 'evidence'>>;

const solvencyOf = ({ id, valuationDate }: CapitalRun, { capital }: Figures): Solvency => ({
  runId: id,
  valuationDate,
  currency: capital.currency,
  regime: capital.regime.name,
  ownFunds: capital.ownFunds.total,
  scr: capital.scr,
  scrRatio: capital.ownFunds.scrRatio,
  mcrRatio: capital.ownFunds.mcrRatio,
});

@Injectable()
export class OverviewService {
  constructor(
    private readonly store: Store,
    private readonly runs: RunsService,
    private readonly bases: BasesService,
    private readonly settings: Settings,
  ) {}

  async of(caller: Caller): Promise<Overview> {
    const closes = closesOf(
      await this.store.runs.ofCapital(CLOSING_KINDS),
      await this.store.approvals.standing({}),
    );
    const entities: EntityOverview[] = [];
    for (const entity of closes) entities.push(await this.entity(entity));
    const approves = permissionsOf(caller).includes('approve');
    return { entities, awaiting: approves ? await this.awaiting(caller, closes) : { runs: [], bases: [] } };
  }

  private async figuresOf({ id }: CapitalRun): Promise<Figures | undefined> {
    return (await this.store.results.find(id))?.figures as Figures | undefined;
  }

  private async entity({ name, approved, latest, toFollow }: Closes): Promise<EntityOverview> {
    const history: Solvency[] = [];
    for (const run of approved) history.push(solvencyOf(run, (await this.figuresOf(run)) as Figures));
    const figures = await this.figuresOf(latest);
    return {
      name,
      approved: history,
      toFollow: toFollow?.id ?? null,
      close: {
        run: await this.runs.get(latest.id),
        solvency: figures ? solvencyOf(latest, figures) : null,
        flaggedChecks: figures?.data?.checks.filter(({ rows }) => rows > 0).length ?? null,
        scenariosPass: figures?.evidence?.passed ?? null,
      },
    };
  }

  private async awaiting(caller: Caller, closes: readonly Closes[]): Promise<Overview['awaiting']> {
    const mayApprove = (actor: string, person: string | null): boolean =>
      !whyNotIndependent(caller, { actor, person }, this.settings.strictApproval);
    const runs: RunView[] = [];
    for (const { id, submittedBy } of closes.flatMap(({ unapproved }) => unapproved))
      if (mayApprove(submittedBy, await this.store.runs.personOf(id))) runs.push(await this.runs.get(id));
    return { runs, bases: await this.bases.awaiting(mayApprove) };
  }
}
