import { createMarket, flatCurve, type ScenarioSet, type ScenarioSource, simulatedScenarios } from '#market';
import { type Seed, standardError } from '#numerics';
import {
  accountValue,
  type Assumptions,
  guaranteeValueOf,
  mapFlows,
  type Policy,
  totalByScenario,
} from '#policy';
import type { PresentValues, Pricer } from '#pricing';
import { valueTile } from '#projection';

/** Up to this many scenario-months are kept between fees. More are drawn again, from the same streams. */
const MOST_KEPT = 8_000_000;

function remembered(source: ScenarioSource): ScenarioSource {
  const sets = new Map<string, ScenarioSet>();
  return (first, count, months) => {
    const key = `${first} ${count} ${months}`;
    if (!sets.has(key)) sets.set(key, source(first, count, months));
    return sets.get(key)!;
  };
}

/** One policy on the kernel, as a function of its rider fee. Every fee meets the same scenarios. */
export function simulatePolicy(
  policy: Policy,
  assumptions: Assumptions,
  // The pricer's model is risk-neutral already: a change of measure depends on the dividend yield.
  { model, market }: Pricer,
  { count, seed }: { readonly count: number; readonly seed: Seed },
): (riderFee: number) => PresentValues & { standardError: number } {
  const curve = flatCurve(market.rate);
  const source = simulatedScenarios({ seed, curve, indices: [{ name: 'equity', model }] });
  const scenarios = count * policy.termMonths <= MOST_KEPT ? remembered(source) : source;
  const basis = { market: createMarket({ curve, indices: ['equity'] }), assumptionsFor: () => assumptions };
  // Dividends that leave the account are a fund fee.
  const holdings = [{ fund: null, value: accountValue(policy), fee: market.dividendYield ?? 0 }];

  return (riderFee) => {
    const tile = {
      policies: [{ ...policy, holdings, riderFee }],
      scenarios,
      firstScenario: 0,
      scenarioCount: count,
    };
    const { byPolicy, byScenario } = valueTile(tile, basis);
    return {
      ...mapFlows((flow) => byPolicy[flow][0] / count),
      standardError: standardError(totalByScenario(byScenario, guaranteeValueOf)),
    };
  };
}
