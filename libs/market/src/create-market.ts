import { FaultList, InputError, spelledAs, suggestion } from '#errors';
import type { Curve, Fund, Market } from './market.js';

export interface FundDefinition {
  /** By index name. An index that is left out has no weight. */
  readonly weights: Readonly<Record<string, number>>;
  readonly fee?: number;
}

export interface MarketDefinition {
  readonly curve: Curve;
  readonly indices: readonly string[];
  readonly funds?: Readonly<Record<string, FundDefinition>>;
}

/** Weights this near to a sum of 1, such as thirds to six places, were rounded when they were written. */
const WEIGHT_ROUNDING = 1e-5;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** What is wrong with a fund, if anything. */
export function fundFaults(name: string, { weights }: FundDefinition, indices: readonly string[]): string[] {
  const causes: string[] = [];
  const entries = Object.entries(weights);
  for (const [index, weight] of entries) {
    if (!indices.includes(index)) causes.push(`"${index}" is not an index${suggestion(index, indices)}`);
    if (weight < 0) causes.push(`the weight on "${index}" is ${weight}, but none may be negative`);
  }
  const total = sum(Object.values(weights));
  if (!(Math.abs(total - 1) <= WEIGHT_ROUNDING)) {
    causes.push(`the weights must sum to 1, not ${Number(total.toPrecision(10))}`);
  }
  if (indices.includes(name) && entries.some(([index, weight]) => index !== name && weight !== 0)) {
    causes.push(`"${name}" is also the name of an index, so the fund must hold that index alone`);
  }
  return causes;
}

export function createMarket({ curve, indices, funds = {} }: MarketDefinition): Market {
  const faults = new FaultList();
  const byName = new Map<string, Fund>();
  if (indices.length === 0) faults.add({ path: 'market.indices', cause: 'needs at least one index' });
  for (const name of indices) {
    if (byName.has(name)) faults.add({ path: 'market.indices', cause: `"${name}" appears twice` });
    byName.set(name, { weights: indices.map((index) => (index === name ? 1 : 0)), fee: 0 });
  }
  const firstIndex = byName.get(indices[0]);

  for (const [name, fund] of Object.entries(funds)) {
    for (const cause of fundFaults(name, fund, indices)) faults.add({ path: `market.funds.${name}`, cause });
    const weights = indices.map((index) => (Object.hasOwn(fund.weights, index) ? fund.weights[index] : 0));
    // Any shortfall would otherwise leak out of the fund every month.
    const total = sum(weights);
    byName.set(name, { weights: weights.map((weight) => weight / total), fee: fund.fee ?? 0 });
  }
  faults.throwIfAny();

  const names = [...byName.keys()];
  return {
    curve,
    fund(name) {
      if (name === null) return firstIndex as Fund;
      const fund = byName.get(name) ?? byName.get(spelledAs(names, name));
      if (!fund) throw new InputError(`the market has no fund or index "${name}"${suggestion(name, names)}`);
      // Another spelling is looked up only once.
      byName.set(name, fund);
      return fund;
    },
  };
}
