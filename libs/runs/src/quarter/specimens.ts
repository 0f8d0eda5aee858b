// The yields and option prices that APN 110 asks a South African insurer to disclose for its scenarios.
import { curveFrom, type Curve, type ScenarioSet } from '#market';
import { exp, expm1, log, pow } from '#numerics';
import { impliedVolatility } from '#pricing';
import { exactPut } from '../market/exact-put.js';
import { drawsPart, growthOf } from '../tiles/draws.js';
import type { QuarterBasis } from './basis.js';

export interface SpecimenPut {
  underlying: string;
  years: number;
  strikeRule: string;
  /** Both are shares of today's level or, for the interest rate, of the notional. */
  strike: number;
  price: number;
  standardError: number;
  /** Of the simulated price; only for the equity index. */
  impliedVolatility: number | null;
  exactPrice: number | null;
}

export interface Specimens {
  dividendYield: number;
  /** Annually compounded zero-coupon yields. */
  yields: { years: number; curve: number; simulated: number; standardError: number }[];
  puts: SpecimenPut[];
}

const YIELD_YEARS = [1, 2, 3, 4, 5, 10, 15, 20, 25, 30, 35, 40];
const GUARANTEED_GROWTH = 1.04;
const EQUITY_SHARE = 0.6;
const RATE_TERM = 5;

interface Contract extends Pick<SpecimenPut, 'underlying' | 'years' | 'strikeRule' | 'strike'> {
  /** The place of the index, for a put on equity alone. */
  readonly index?: number;
  /** The underlying at expiry, in the scenario that starts at `start` of the set's arrays. */
  level(set: ScenarioSet, start: number): number;
}

/** A file's scenarios are only known to reach the book's longest term. */
const horizonOf = ({ scenarios, portfolio }: QuarterBasis): number =>
  'reading' in scenarios ? Math.min(40, Math.floor(portfolio.longestTermMonths / 12)) : 40;

const yieldYearsOf = (basis: QuarterBasis): number[] =>
  YIELD_YEARS.filter((years) => years <= horizonOf(basis));

function equityContracts({ specimens, market }: QuarterBasis, curve: Curve): Contract[] {
  const { equity, bonds, dividendYield } = specimens;
  if (equity === undefined) return [];
  const { name } = market.indices[equity];
  const rolledUp = (years: number) => ({
    strikeRule: `1.04^${years} × spot`,
    strike: pow(GUARANTEED_GROWTH, years),
  });
  const puts = [1, 5, 20].flatMap((years) =>
    [
      { strikeRule: 'spot', strike: 1 },
      years === 1 ? { strikeRule: '0.8 × spot', strike: 0.8 } : rolledUp(years),
      { strikeRule: 'forward', strike: exp(-dividendYield * years) / curve.discount(years) },
    ].map((strike): Contract => ({
      underlying: name,
      years,
      ...strike,
      index: equity,
      level: (set, start) => growthOf(set, equity, start, start + 12 * years) * exp(-dividendYield * years),
    })),
  );
  if (bonds === undefined) return puts;
  const basket: Contract = {
    underlying: `60% ${name} and 40% ${market.indices[bonds].name}, rebalanced yearly`,
    years: 5,
    ...rolledUp(5),
    level(set, start) {
      let level = 1;
      for (let at = start; at < start + 60; at += 12)
        level *=
          EQUITY_SHARE * growthOf(set, equity, at, at + 12) * exp(-dividendYield) +
          (1 - EQUITY_SHARE) * growthOf(set, bonds, at, at + 12);
      return level;
    },
  };
  return [...puts, basket];
}

function rateContract(curve: Curve): Contract {
  const years = 20;
  const logForward = curve.logDiscount(years + RATE_TERM) - curve.logDiscount(years);
  const strike = expm1(-logForward / RATE_TERM);
  return {
    underlying: 'The five-year interest rate',
    years,
    strikeRule: 'forward',
    strike,
    level({ rates }, start) {
      if (!rates) return strike;
      const { shift, loading } = rates.bond(12 * years, RATE_TERM);
      return expm1(-(logForward + shift - loading * rates.state[start + 12 * years]) / RATE_TERM);
    },
  };
}

const contractsOf = (basis: QuarterBasis, curve: Curve): Contract[] =>
  [...equityContracts(basis, curve), rateContract(curve)].filter(({ years }) => years <= horizonOf(basis));

function exactPrice({ scenarios, specimens }: QuarterBasis, curve: Curve, contract: Contract): number | null {
  const { index, underlying, years, strike } = contract;
  if (index === undefined || 'reading' in scenarios) return null;
  const kept = exp(-specimens.dividendYield * years);
  const price = exactPut(scenarios, index, underlying, curve, years, strike / kept);
  return price === null ? null : kept * price;
}

export function specimensPart(basis: QuarterBasis) {
  const curve = curveFrom(basis.market.curve);
  const { dividendYield } = basis.specimens;
  const bonds = yieldYearsOf(basis).map((years) => ({
    years,
    valueIn: (set: ScenarioSet, start: number) => set.deflators[start + 12 * years],
  }));
  const contracts = contractsOf(basis, curve).map((put) => ({
    ...put,
    valueIn: (set: ScenarioSet, start: number) =>
      set.deflators[start + 12 * put.years] * Math.max(put.strike - put.level(set, start), 0),
    exact: () => exactPrice(basis, curve, put),
  }));
  const walk = {
    label: 'specimen prices, scenarios',
    months: 12 * horizonOf(basis),
    measures: [...bonds, ...contracts],
  };
  return drawsPart(basis, walk, (estimateOf): Specimens => {
    const yields = bonds.map((bond) => {
      const { years } = bond;
      const { mean, standardError } = estimateOf(bond);
      const simulated = expm1(-log(mean) / years);
      return {
        years,
        curve: expm1(-curve.logDiscount(years) / years),
        simulated,
        standardError: ((1 + simulated) * standardError) / mean / years,
      };
    });
    const puts = contracts.map((put) => {
      const { underlying, years, strikeRule, strike, index } = put;
      const { mean: price, standardError, exact } = estimateOf(put);
      const market = { rate: -curve.logDiscount(years) / years, dividendYield };
      const implied =
        index === undefined
          ? undefined
          : impliedVolatility(price, market, { type: 'put', spot: 1, strike, years });
      return {
        underlying,
        years,
        strikeRule,
        strike,
        price,
        standardError,
        impliedVolatility: implied ?? null,
        exactPrice: exact,
      };
    });
    return { dividendYield, yields, puts };
  });
}
