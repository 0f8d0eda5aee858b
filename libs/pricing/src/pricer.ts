import { InputError, NumericalError } from '#errors';
import { type ModelParameters, modelOf, realWorldParameters, riskNeutralParameters } from '#market';
import { complex, exp, log } from '#numerics';
import { type Covered, Row } from './covered.js';
import { hedgeWeights } from './fourier/hedge-weight.js';
import { invert } from './fourier/invert.js';
import { type Term, termsOf } from './fourier/model-transform.js';
import type { HedgeWeight } from './fourier/transform.js';
import { type MixtureFormula, mixtureFormula } from './mixtures/formulas.js';
import { checkChain, type FlatMarket, type OptionChain } from './option.js';

const DEFAULT_TOLERANCE = 1e-11;
export const FINEST_TOLERANCE = 1e-13;

export type OptionMethod = 'fourier' | 'payoff' | MixtureFormula['name'];
export type RatioName = 'hedgeRatio' | 'realWorldHedgeRatio';

export interface PricerOptions {
  /** The error allowed in a price, as a share of √(discounted forward × discounted strike). */
  readonly tolerance?: number;
  /** `auto` is Fourier, except for Black-Scholes and where only the model's formula converges. */
  readonly method?: 'auto' | 'fourier' | 'formula';
}

/** One entry for each strike. A ratio is left out where the index has no variance under its measure. */
export interface OptionGreeks extends Partial<Readonly<Record<RatioName, Float64Array>>> {
  readonly price: Float64Array;
  readonly delta: Float64Array;
  readonly gamma: Float64Array;
  readonly method: OptionMethod;
}

interface Hedge {
  readonly name: RatioName;
  readonly model: ModelParameters;
  readonly weightAt: (years: number) => HedgeWeight;
}

/** European options under one model. Keep it for as long as the model and the market stay the same. */
export class Pricer {
  /** Risk-neutral and yearly. */
  readonly model: ModelParameters;
  readonly tolerance: number;
  private readonly method: NonNullable<PricerOptions['method']>;
  private readonly termOf: (years: number) => Term;
  private last?: { readonly years: number; readonly term: Term };
  private knownHedges?: readonly Hedge[];

  constructor(
    private readonly given: ModelParameters,
    readonly market: FlatMarket,
    { tolerance = DEFAULT_TOLERANCE, method = 'auto' }: PricerOptions = {},
  ) {
    if (!(tolerance >= FINEST_TOLERANCE && tolerance < 1))
      throw new InputError({
        path: 'tolerance',
        cause: `must be from ${FINEST_TOLERANCE} to 1, not ${tolerance}`,
      });
    this.tolerance = tolerance;
    this.model = riskNeutralParameters(given, market);
    this.method = method === 'auto' && given.type === 'black-scholes' ? 'formula' : method;
    this.termOf = termsOf(this.model, market);
  }

  /** Whether returns are independent and identical, so that a price depends only on the time left. */
  get stationary(): boolean {
    return modelOf(this.model).process(this.model).levy !== undefined;
  }

  /** The variance-optimal ratios that the model has. The real-world one needs a `measure`. */
  get ratios(): RatioName[] {
    return this.hedges.map(({ name }) => name);
  }

  discount(years: number): number {
    return exp(this.term(years).logDiscount);
  }

  /** About the standard deviation of the log return, and exactly so under Black-Scholes. */
  deviation(years: number): number {
    return Math.sqrt(Math.max(0, -8 * this.term(years).transform.cumulant(complex(0.5)).re));
  }

  prices(chain: OptionChain): Float64Array {
    return this.settle(chain, this.cover(chain).covered[Row.value]);
  }

  greeks(chain: OptionChain): OptionGreeks {
    const { covered, method } = this.cover(chain, this.hedges);
    const carry = exp(-(this.market.dividendYield ?? 0) * chain.years);
    const held = chain.type === 'call' ? 1 : 0;
    const ratios: Partial<Record<RatioName, Float64Array>> = {};
    covered
      .slice(Row.ratio)
      .forEach((row, i) => (ratios[this.hedges[i].name] = row.map((short) => carry * (held - short))));
    return {
      price: this.settle(chain, covered[Row.value]),
      delta: covered[Row.delta].map((short) => carry * (held - Math.min(Math.max(short, 0), 1))),
      gamma: covered[Row.gamma].map((density) => (carry * Math.max(density, 0)) / chain.spot),
      ...ratios,
      method,
    };
  }

  private get hedges(): readonly Hedge[] {
    if (this.knownHedges) return this.knownHedges;
    if (this.method === 'formula' && this.model.type === 'variance-gamma') return [];
    const measures: [RatioName, ModelParameters][] = [['hedgeRatio', this.model]];
    if (this.given.measure) measures.push(['realWorldHedgeRatio', realWorldParameters(this.given)]);
    return (this.knownHedges = measures.flatMap(([name, model]) => {
      const weightAt = hedgeWeights(model);
      return weightAt ? [{ name, model, weightAt }] : [];
    }));
  }

  private term(years: number): Term {
    if (this.last?.years !== years) this.last = { years, term: this.termOf(years) };
    return this.last.term;
  }

  private share({ spot, years }: OptionChain): number {
    return spot * exp(-(this.market.dividendYield ?? 0) * years);
  }

  /** Puts or calls from covered calls. Rounding may not take one outside its no-arbitrage bounds. */
  private settle(chain: OptionChain, values: Float64Array): Float64Array {
    const share = this.share(chain);
    const discount = this.discount(chain.years);
    for (let i = 0; i < values.length; i++) {
      const bond = chain.strikes[i] * discount;
      const most = Math.min(share, bond);
      // An option that is out of reach is worth nothing, not the rounding error of e^(log k).
      const covered =
        share * values[i] > most * (1 - 8 * Number.EPSILON) ? most : Math.max(share * values[i], 0);
      values[i] = (chain.type === 'call' ? share : bond) - covered;
    }
    return values;
  }

  private cover(chain: OptionChain, hedges?: readonly Hedge[]): { covered: Covered; method: OptionMethod } {
    checkChain(this.market, chain);
    const { years, strikes } = chain;
    const scale = this.discount(years) / this.share(chain);
    const logStrikes = new Float64Array(strikes.length);
    for (let i = 0; i < strikes.length; i++) logStrikes[i] = log(strikes[i] * scale);

    const result = this.coverBy(years, logStrikes, hedges);
    for (const row of result.covered) {
      for (let i = 0; i < row.length; i++)
        if (!Number.isFinite(row[i])) throw this.failure(years, 'gave no number');
    }
    return result;
  }

  private coverBy(
    years: number,
    logStrikes: Float64Array,
    hedges?: readonly Hedge[],
  ): { covered: Covered; method: OptionMethod } {
    const { tolerance, model } = this;
    const certain = years === 0 || this.deviation(years) === 0;
    if (!certain && this.method !== 'formula') {
      const weights = hedges?.map(({ weightAt }) => weightAt(years));
      const covered = invert(this.term(years).transform, logStrikes, tolerance, weights);
      if (covered) return { covered, method: 'fourier' };
    }
    const formula = mixtureFormula(certain ? { type: 'black-scholes', sigma: 0 } : model);
    if (this.method === 'formula' && !formula)
      throw new InputError({
        path: 'method',
        cause: `${model.type} has no formula, only a Fourier integral`,
      });
    // The gamma mixture is no help where Fourier fails: that is at the peak, where gamma is infinite.
    if (
      !formula ||
      (!certain &&
        this.method !== 'formula' &&
        (this.method === 'fourier' || formula.name === 'gamma-mixture'))
    )
      throw this.failure(
        years,
        `did not reach a tolerance of ${tolerance}: the return has an atom or an infinite density`,
      );
    const measures = hedges?.map((hedge) => hedge.model) ?? [];
    const question = {
      years,
      logStrikes,
      rate: this.market.rate,
      discount: this.discount(years),
      tolerance,
      measures,
    };
    return { covered: formula.cover(question), method: certain ? 'payoff' : formula.name };
  }

  private failure(years: number, what: string): NumericalError {
    return new NumericalError(`pricing under ${this.model.type} at a term of ${years} years ${what}`);
  }
}

/** One price for each strike. */
export const priceOptions = (
  model: ModelParameters,
  market: FlatMarket,
  chain: OptionChain,
  options?: PricerOptions,
): Float64Array => new Pricer(model, market, options).prices(chain);

export const optionGreeks = (
  model: ModelParameters,
  market: FlatMarket,
  chain: OptionChain,
  options?: PricerOptions,
): OptionGreeks => new Pricer(model, market, options).greeks(chain);
