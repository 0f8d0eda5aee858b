import { cededOutgo, massLapseCover, type Treaty } from '#capital';
import { estimateMean, PairwiseSum } from '#numerics';
import { CASH_FLOWS, mapFlows, outgoOf, type CashFlows } from '#policy';
import { ScenarioSeries } from '../tiles/join.js';
import type { TileTask } from '../tiles/plan.js';
import type { Values } from '../values/figures.js';
import { changesFrom, valueSeries } from '../values/summaries.js';
import type { Case, ShockBasis } from './basis.js';
import type { BatchPartial } from './compute.js';

/** What a case changes, for the whole book. */
export interface CaseOutcome {
  readonly flows: CashFlows;
  readonly accountValue: number;
  /** Each position's value after the shock. */
  readonly hedges: readonly number[];
  /** The rise in what reinsurers owe, if there are any. */
  readonly recoverables?: number;
  /** Of the changes. */
  readonly standardErrors: Pick<Values, 'guaranteeValue' | 'bestEstimate'>;
  /** Of the guarantee value after the shock. */
  readonly standardError: number;
  /** After the shock, in each scenario. Only for a case that asks. */
  readonly series?: Record<'guaranteeValue' | 'outgo', Float64Array>;
}

export type Outcomes = ReadonlyMap<Case, CaseOutcome>;

/** Mass-lapse cover pays only where nothing else is shocked, since the lapses' own part of a loss is not otherwise known. */
function recovered(treaties: readonly Treaty[], shock: Case, flows: CashFlows): number {
  const ceded = cededOutgo(treaties, flows);
  const rate = isOnlyMassLapse(shock) ? (shock.massLapse ?? 0) : 0;
  const cover = treaties.reduce((sum, treaty) => sum + massLapseCover(treaty, rate), 0);
  return ceded + cover * Math.max(0, outgoOf(flows) - ceded);
}

export const isOnlyMassLapse = (shock: Case): boolean =>
  Object.entries(shock).every(
    ([key, part]) => part === undefined || key === 'massLapse' || key === 'byPolicy',
  );

/** Joins one batch's tiles. */
export class BatchJoin {
  private readonly series = new ScenarioSeries<BatchPartial['byScenario']>();
  private readonly surrenders = new PairwiseSum();
  private markets: NonNullable<BatchPartial['markets']> = [];

  constructor(
    private readonly basis: ShockBasis,
    private readonly cases: readonly Case[],
  ) {}

  add(task: TileTask, { byScenario, surrenders, markets }: BatchPartial): void {
    this.series.add(task, byScenario);
    if (surrenders) this.surrenders.add(surrenders);
    if (markets) this.markets = markets;
  }

  finish(): Outcomes {
    const { scenarios, exposures, reinsurance } = this.basis;
    const series = this.series.finish(scenarios.count);
    const surrenders = this.surrenders.total();
    const base = valueSeries(series.base, 0);
    return new Map(
      this.cases.map((shock, k) => {
        const shocked = valueSeries(series.cases[k], 0);
        const change = changesFrom(base, shocked, scenarios.drawSize);
        const { indexFactors, hedges } = this.markets[k];
        const flows = mapFlows(
          (flow) => change[flow].mean + surrenders[CASH_FLOWS.length * k + CASH_FLOWS.indexOf(flow)],
        );
        const outcome: CaseOutcome = {
          flows,
          ...(reinsurance && { recoverables: recovered(reinsurance, shock, flows) }),
          accountValue: exposures.reduce((sum, { held }, i) => sum + held * (indexFactors[i] - 1), 0),
          hedges,
          standardErrors: {
            guaranteeValue: change.guaranteeValue.standardError,
            bestEstimate: change.bestEstimate.standardError,
          },
          standardError: estimateMean(shocked.guaranteeValue, scenarios.drawSize).standardError,
          ...(shock.keepsSeries && {
            series: { guaranteeValue: shocked.guaranteeValue, outgo: shocked.bestEstimate },
          }),
        };
        return [shock, outcome];
      }),
    );
  }
}

export function outcomeIn(outcomes: Outcomes, shock: Case): CaseOutcome {
  const outcome = outcomes.get(shock);
  if (!outcome) throw new Error('a shock was not valued');
  return outcome;
}

/** The rise in the best estimate beyond that in the accounts, which the unit assets match. */
export const outgoChange = ({ flows }: CaseOutcome): number => outgoOf(flows);
