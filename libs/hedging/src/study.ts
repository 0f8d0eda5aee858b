import { InputError, NumericalError } from '#errors';
import { esscherRate, type ModelParameters } from '#market';
import { type BookInputs, createBook } from './book/book.js';
import type { Cohort } from './book/cohort.js';
import {
  type CashFlows,
  deathDraws,
  type Deaths,
  expectedSettlement,
  randomSettlement,
  type Settlement,
  shockMortality,
  survivorsOf,
} from './book/experience.js';
import { CohortTrace } from './follow-cohort.js';
import type { CohortGrid } from './grid/cohort-grid.js';
import { IndexLaw, ownGrowth } from './grid/index-law.js';
import type { HedgingSettings } from './settings.js';
import { Account } from './strategies/account.js';
import { createStrategy } from './strategies/registry.js';
import type { Strategy } from './strategies/strategy.js';
import { frequenciesOf, Timeline } from './timeline.js';
import { OptionMarket } from './world/option-market.js';
import { type Path, streamOf, type World, worldPaths } from './world/paths.js';

/** All but the book. Plain JSON. */
export interface StudyBasis {
  readonly settings: HedgingSettings;
  /** The Lévy model that prices options, and that a hedger uses unless it has its own. */
  readonly pricingModel: ModelParameters;
  readonly worldModel: ModelParameters;
  readonly expectedReturn?: number;
  readonly seed: string;
  readonly antithetic: boolean;
}

/** A path, with the book's cash flows and each strategy's targets on it. */
export interface Projected extends CashFlows {
  readonly path: Path;
  readonly targets: readonly Float64Array[];
}

/** Sums over one path, deflated. */
export const BOOK_SUMS = ['claims', 'fees'] as const;
export const STRATEGY_SUMS = ['proceeds', 'costs', 'turnover', 'rebalances'] as const;

/** Grids beyond this many numbers in all are built again for each batch of paths. */
export const MOST_KEPT = 24_000_000;

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);

/** Every strategy of a study on one book. Keep it between batches of paths: it holds the grids. */
export class HedgingStudy {
  readonly timeline: Timeline;
  readonly strategies: readonly Strategy[];
  private readonly paths: (path: number) => Path;
  private readonly deaths?: (path: number) => Deaths;
  private readonly cohorts: readonly Cohort[];
  private readonly settlements: readonly Settlement[];
  private readonly grids = new Map<Cohort, (CohortGrid | undefined)[]>();
  private kept = 0;

  constructor(
    book: BookInputs,
    readonly basis: StudyBasis,
  ) {
    const { settings, pricingModel, worldModel, seed, antithetic } = basis;
    const { curve } = book.market;
    const rate = esscherRate(curve);
    const months = book.policies.reduce((most, { termMonths }) => Math.max(most, termMonths), 0);
    const timeline = (this.timeline = new Timeline(months, frequenciesOf(settings.strategies), curve));
    const { cohorts, lives } = createBook(book);
    this.cohorts = cohorts;

    const { impliedVolatility, mortality } = settings.world;
    const expectedReturn = basis.expectedReturn;
    const lawOf = (model: ModelParameters): IndexLaw =>
      new IndexLaw(model, rate, ownGrowth(model, rate, expectedReturn) ?? ownGrowth(worldModel, rate));
    const options = new OptionMarket(lawOf(pricingModel), impliedVolatility, curve.discount(1));
    this.strategies = settings.strategies.map((strategy, i) =>
      naming(i, () => {
        const law = lawOf(('model' in strategy && strategy.model) || pricingModel);
        return createStrategy({ timeline, cohorts, law, options, impliedVolatility }, strategy);
      }),
    );

    const world: World = {
      ...settings.world,
      model: worldModel,
      expectedReturn,
      logImplied: options.logImplied,
      seed,
      antithetic,
    };
    this.paths = worldPaths(world, timeline);
    const assumed = survivorsOf(lives);
    const actualLives = mortality ? shockMortality(lives, mortality) : lives;
    if (settings.deaths === 'random') {
      const draw = deathDraws(actualLives);
      this.deaths = (path) => draw(streamOf(world, 'deaths', path));
      this.settlements = cohorts.map((cohort) => randomSettlement(cohort, assumed));
    } else {
      const actual = mortality ? survivorsOf(actualLives) : assumed;
      this.settlements = cohorts.map((cohort) => expectedSettlement(cohort, assumed, actual));
    }
  }

  /** Paths `first` to `first + count − 1` of the world, or those that `paths` gives. Each is independent of the others. */
  project(first: number, count: number, paths = this.paths): Projected[] {
    const { timeline, strategies } = this;
    const projected = Array.from({ length: count }, (_, i) => ({
      path: paths(first + i),
      deaths: this.deaths?.(first + i),
      claims: new Float64Array(timeline.months + 1),
      fees: new Float64Array(timeline.months + 1),
      targets: strategies.map(
        ({ targets }) => new Float64Array(targets ? targets.dates.length * targets.width : 0),
      ),
    }));
    const trace = new CohortTrace(timeline);
    // One cohort at a time, so that a large book never needs all its grids at once.
    this.cohorts.forEach((cohort, c) => {
      const grids = this.gridsOf(cohort);
      for (const outcome of projected) {
        trace.follow(cohort, outcome.path);
        const inForce = this.settlements[c](trace, outcome, outcome.deaths);
        strategies.forEach(({ targets }, s) => {
          const grid = grids[s];
          if (targets && grid) trace.addTargets(outcome.targets[s], targets, grid, outcome.path, inForce);
        });
      }
    });
    return projected;
  }

  /** The book's sums, and then each strategy's. */
  sums({ path, targets, claims, fees }: Projected): number[] {
    const sums = [sum(claims), sum(fees)];
    this.strategies.forEach((strategy, s) => {
      const account = new Account(this.basis.settings.transactionCost);
      strategy.trade(path, account, targets[s], claims);
      for (const name of STRATEGY_SUMS) sums.push(account[name]);
    });
    if (!sums.every(Number.isFinite))
      throw new NumericalError('a path gave a loss that is not a finite number');
    return sums;
  }

  private gridsOf(cohort: Cohort): (CohortGrid | undefined)[] {
    const known = this.grids.get(cohort);
    if (known) return known;
    const claims = cohort.claims.some(Boolean);
    const grids = this.strategies.map(({ targets }, i) =>
      claims ? naming(i, () => targets?.grid(cohort)) : undefined,
    );
    const size = grids.flatMap((grid) => grid?.tables ?? []).reduce((total, { length }) => total + length, 0);
    if (this.kept === 0 || this.kept + size <= MOST_KEPT) {
      this.grids.set(cohort, grids);
      this.kept += size;
    }
    return grids;
  }
}

function naming<Result>(strategy: number, build: () => Result): Result {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = `hedging.strategies[${strategy}]`;
    throw new InputError(
      error.faults.map((fault) => ({ ...fault, path: fault.path ? `${place}.model.${fault.path}` : place })),
    );
  }
}
