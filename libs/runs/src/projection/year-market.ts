// The market through one year of a path.
import {
  curveFrom,
  forwardCurve,
  isMarketModel,
  laterModel,
  type Curve,
  type CurveDefinition,
  type ScenarioSet,
} from '#market';
import { exp, pow } from '#numerics';
import { mapValues } from '../common/records.js';
import { basicCurveOf, type MarketBasis } from '../market/basis.js';
import type { SimulatedBasis } from '../scenarios/basis.js';
import { scenariosUnder, ShockedMarket } from '../shocks/shocked-market.js';
import type { PlanBasis, PlanYear, YearEnd } from './basis.js';

export const MONTHS = Array.from({ length: 13 }, (_, month) => month);
const YEARS = Array.from({ length: 100 }, (_, i) => i + 1);
const TERMS = [0.25, 0.5, ...YEARS];

/** Indices and currencies grow evenly through the months, and curves and volatilities move evenly to the year's end. */
export class YearMarket {
  readonly plan: PlanYear;
  readonly opening: MarketBasis;
  readonly closing: MarketBasis;
  /** The year's cash earns its forward rates. */
  readonly cashCurve: Curve;
  private readonly before?: PlanYear;
  private readonly markets: ShockedMarket[] = [];

  constructor(
    private readonly basis: PlanBasis,
    private readonly at: YearEnd,
  ) {
    const { years } = basis.paths[at.path];
    const { indices, funds } = basis.today.market;
    [this.before, this.plan] = [years[at.year - 2], years[at.year - 1]];
    this.opening = this.before ? { indices, funds, ...this.before.curves } : basis.today.market;
    this.closing = { indices, funds, ...this.plan.curves };
    this.cashCurve = curveFrom(basicCurveOf(this.opening));
  }

  /** What cash grows by from the end of one month to that of another. */
  cashGrowth(from: number, to: number): number {
    return exp(this.cashCurve.logDiscount(from / 12) - this.cashCurve.logDiscount(to / 12));
  }

  /** An index's volatility, as a multiple of that at the year's start. */
  volatilityChange(index: string, month: number): number {
    const place = this.opening.indices.findIndex(({ name }) => name === index);
    const factorOf = ({ volatilities }: PlanYear): number => volatilities[place];
    return this.between(factorOf, month) / this.between(factorOf, 0);
  }

  scenariosAt(month: number): SimulatedBasis {
    const { today } = this.basis;
    const years = this.at.year - 1 + month / 12;
    return scenariosUnder(today, {
      models: today.scenarios.models.map((model) =>
        isMarketModel(model) ? laterModel(model, years) : model,
      ),
      volatilities: this.plan.volatilities.map((_, i) =>
        this.between(({ volatilities }) => volatilities[i], month),
      ),
      rateVolatility: this.between(({ rateVolatility }) => rateVolatility, month),
    }) as SimulatedBasis;
  }

  /** In which positions are valued. Levels and exchange rates are 1 at the year's start. */
  forPositions(month: number): ShockedMarket {
    return (this.markets[month] ??= new ShockedMarket(
      {
        ...this.basis.today,
        market: {
          ...this.opening,
          basicCurve: undefined,
          curve: this.curveAt(month, basicCurveOf(this.opening), basicCurveOf(this.closing)),
        },
        scenarios: this.scenariosAt(month),
      },
      {
        levels: this.plan.growth.map((growth) => pow(growth, month / 12)),
        currencies: mapValues(this.plan.currencies, (growth) => pow(growth, month / 12)),
      },
    ));
  }

  /** The one scenario that the policies follow, in the reporting currency. */
  forPolicies(): ScenarioSet {
    const { growth, currencies } = this.plan;
    const curves = MONTHS.map((month) =>
      curveFrom(this.curveAt(month, this.opening.curve, this.closing.curve)),
    );
    const monthly = (valueIn: (month: number) => number): Float64Array => Float64Array.from(MONTHS, valueIn);
    return {
      count: 1,
      months: 12,
      deflators: monthly((month) => 1 / this.cashGrowth(0, month)),
      levels: this.basis.today.exposures.map(({ currency = '' }, i) =>
        monthly((month) => pow(growth[i] * (currencies[currency] ?? 1), month / 12)),
      ),
      curves: {
        terms: TERMS,
        zeros: TERMS.map((term) => monthly((month) => -curves[month].logDiscount(term) / term)),
      },
    };
  }

  private between(factorOf: (year: PlanYear) => number, month: number): number {
    const [from, to] = [this.before ? factorOf(this.before) : 1, factorOf(this.plan)];
    return month === 12 ? to : from + ((to - from) * month) / 12;
  }

  /** The opening curve's forward rates, with that share of the year's surprise. */
  private curveAt(month: number, opening: CurveDefinition, closing: CurveDefinition): CurveDefinition {
    if (month === 0 || month === 12) return month === 0 ? opening : closing;
    const [from, to] = [curveFrom(opening), curveFrom(closing)];
    const [now, expected] = [forwardCurve(from, month / 12), forwardCurve(from, 1)];
    const logDiscount = (term: number): number =>
      now.logDiscount(term) + (month / 12) * (to.logDiscount(term) - expected.logDiscount(term));
    // Forward rates change at whole years from the opening curve's date, and from the closing one's.
    const terms = [
      ...MONTHS.slice(1).map((each) => each / 12),
      ...YEARS.slice(1).flatMap((year) => [year - month / 12, year]),
    ];
    return { terms, rates: terms.map((term) => -logDiscount(term) / term) };
  }
}
