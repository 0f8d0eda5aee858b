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
import { contractOf, valueTile, type Contract } from '#projection';
import { namedFlowsOf, type NamedFlows } from '#runs';
import { INDEX } from './request-product.js';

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

export type Simulated = PresentValues & { standardError: number; flows: NamedFlows };

/** A policy and its contract on the kernel. Every call meets the same scenarios, which last `months`. */
export function simulator(
  months: number,
  assumptions: Assumptions,
  // The pricer's model is risk-neutral already: a change of measure depends on the dividend yield.
  { model, market }: Pricer,
  { count, seed }: { readonly count: number; readonly seed: Seed },
): (policy: Policy, contract?: Contract) => Simulated {
  const curve = flatCurve(market.rate);
  const source = simulatedScenarios({ seed, curve, indices: [{ name: INDEX, model }] });
  const scenarios = count * months <= MOST_KEPT ? remembered(source) : source;
  const basis = { market: createMarket({ curve, indices: [INDEX] }), assumptionsFor: () => assumptions };

  return (policy, contract = contractOf(basis, policy)) => {
    // Dividends that leave the account are a fund fee.
    const holdings = [{ fund: null, value: accountValue(policy), fee: market.dividendYield ?? 0 }];
    const flows = contract.product.flows.map(({ name }) => name);
    const tile = {
      policies: [{ ...policy, holdings }],
      scenarios,
      firstScenario: 0,
      scenarioCount: count,
      flows,
    };
    const { byPolicy, byScenario, byFlow = [] } = valueTile(tile, { ...basis, contractFor: () => contract });
    return {
      ...mapFlows((flow) => byPolicy[flow][0] / count),
      standardError: standardError(totalByScenario(byScenario, guaranteeValueOf)),
      flows: namedFlowsOf(flows, byFlow),
    };
  };
}
