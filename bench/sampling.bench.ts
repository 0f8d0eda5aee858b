import { createMarket, flatCurve, simulatedScenarios } from '#market';
import { estimateMean } from '#numerics';
import { createAssumptions, SYNTHETIC_MARKET, syntheticBook } from '#policy';
import { valueTile } from '#projection';
import { printTable, timed, type Benchmark } from './benchmark.js';

const POLICIES = 10_000;
const SCENARIOS = 2048;
const DRAWS = { independent: 1, antithetic: 2, sobol: 64 } as const;

const sampling: Benchmark = {
  name: 'sampling',
  description: `variance of the demo book's guarantee value, ${POLICIES} policies × ${SCENARIOS} scenarios`,
  run() {
    const { correlation, funds } = SYNTHETIC_MARKET;
    const curve = flatCurve(0.03);
    const indices = SYNTHETIC_MARKET.indices.map(({ name, sigma }) => ({
      name,
      model: { type: 'black-scholes' as const, sigma },
    }));
    const market = createMarket({ curve, indices: indices.map(({ name }) => name), funds });
    const assumptions = createAssumptions({
      mortality: { makeham: { a: 0.0005, b: 0.00002, c: 1.1 } },
      lapse: { rate: 0.04, dynamic: { slope: 1.25, trigger: 1.1, min: 0.5, max: 1 } },
    });
    const policies = [...syntheticBook({ count: POLICIES, seed: 1 })];

    const results = (Object.keys(DRAWS) as (keyof typeof DRAWS)[]).map((method) => {
      const sobol = method === 'sobol' && { replicateSize: DRAWS.sobol, bridgeMonths: 360 };
      const scenarios = simulatedScenarios({
        seed: 1,
        curve,
        indices,
        correlation,
        sampling: method,
        ...sobol,
      });
      const tile = { policies, scenarios, firstScenario: 0, scenarioCount: SCENARIOS };
      const { seconds, result } = timed(
        () => valueTile(tile, { market, assumptionsFor: () => assumptions }).byScenario,
        1,
      );
      return {
        method,
        seconds,
        ...estimateMean(
          result.claims.map((claims, s) => claims - result.riderFees[s]),
          DRAWS[method],
        ),
      };
    });
    const [plain] = results;
    printTable([
      ['Sampling', 'Value (millions)', 'Standard error', 'Variance saved', 'Seconds'],
      ...results.map(({ method, mean, standardError, seconds }) => [
        method,
        (mean / 1e6).toFixed(2),
        (standardError / 1e6).toFixed(3),
        `${((plain.standardError / standardError) ** 2).toFixed(1)}×`,
        seconds.toFixed(1),
      ]),
    ]);
    return results
      .filter(
        ({ mean, standardError }) => Math.abs(mean - plain.mean) > 4 * (standardError + plain.standardError),
      )
      .map(({ method }) => `${method} sampling gives another value`);
  },
};

export default sampling;
