// The proxy ranks the outer scenarios, and their ranks say which to revalue in full.
import { randomStream, tailRisk, type RandomStream } from '#numerics';
import {
  mainLevel,
  SOLVENCY_LEVEL,
  type Chosen,
  type Knowing,
  type Revalued,
  type RiskBasis,
} from './basis.js';
import { fittingPoints } from './design.js';
import { LIFE_RISKS, RISKS, type RiskName } from './factors.js';
import { outerPart, pointOf, type OuterTable } from './outer-part.js';
import { Period } from './period.js';
import { bookLoss, proxyLoss } from './proxy.js';

const MOST_AROUND = 256;
const MOST_IN_FOCUS = 256;

/** The scenarios, from the least loss to the greatest. */
export const ranked = (losses: Float64Array): Uint32Array =>
  Uint32Array.from(losses.keys()).sort((a, b) => losses[a] - losses[b] || a - b);

const rankOf = (count: number, level: number): number => Math.max(0, Math.ceil(level * count - 1e-9) - 1);

/** Up to `most` scenarios that are next to a level's VaR, with as many on each side. */
export function nextTo(order: Uint32Array, level: number, most: number): number[] {
  const rank = rankOf(order.length, level);
  const half = Math.min(Math.floor(most / 2), order.length - 1 - rank, rank + 1);
  return [...order.subarray(rank + 1 - half, rank + 1 + half)];
}

/** One at random from each of up to `most` equal slices, so that their mean is unbiased. */
export function spreadOver(scenarios: Uint32Array, most: number, stream: RandomStream): number[] {
  if (scenarios.length <= most) return [...scenarios];
  const slice = scenarios.length / most;
  return Array.from({ length: most }, (_, i) => scenarios[Math.floor((i + stream.uniform()) * slice)]);
}

export const beyond = (order: Uint32Array, level: number): Uint32Array =>
  order.subarray(rankOf(order.length, level) + 1);

/** The factors' values in scenarios from each level's tail, taken twice as deep so that the VaR is in its middle. */
export function focusOf({ horizon, scenarios }: RiskBasis, table: OuterTable): (readonly number[])[] {
  const order = ranked(table.figures[0]);
  const stream = randomStream(scenarios.seed, 'focus', 0);
  const each = Math.min(
    Math.ceil(MOST_IN_FOCUS / horizon.levels.length),
    2 * beyond(order, Math.max(...horizon.levels)).length,
  );
  return horizon.levels.flatMap((level) =>
    spreadOver(beyond(order, 2 * level - 1), each, stream).map((scenario) => pointOf(table, scenario).values),
  );
}

/** Only a comparison with the standard formula needs each risk alone. */
const risksAlone = ({ standardFormula, factors }: RiskBasis): RiskName[] =>
  (Object.keys(RISKS) as RiskName[]).filter(
    (risk) => standardFormula && factors.some((factor) => factor.risk === risk),
  );

const onlyOf = ({ factors }: RiskBasis, risk: RiskName | undefined, values: readonly number[]): number[] =>
  factors.map((factor, k) => (factor.risk === risk ? values[k] : factor.neutral));

/** Each scenario's loss, and then what each risk alone adds to the loss of a period in which nothing happens. */
export function rankingPart(basis: Knowing<'polynomial'>) {
  const { polynomial } = basis;
  const risks = risksAlone(basis);
  let still: Record<'book' | 'hedged', number> | undefined;
  return outerPart(basis, 1 + risks.length, (period) => {
    const alone = (risk?: RiskName): Period => new Period(period.today, onlyOf(basis, risk, period.values));
    const { book, hedged } = (still ??= {
      book: bookLoss(polynomial, alone()),
      hedged: proxyLoss(polynomial, alone()),
    });
    return [
      proxyLoss(polynomial, period),
      ...risks.map((risk) =>
        LIFE_RISKS.includes(risk)
          ? bookLoss(polynomial, alone(risk)) - book
          : proxyLoss(polynomial, alone(risk)) - hedged,
      ),
    ];
  });
}

export function choose(basis: Knowing<'spread'>, table: OuterTable): Chosen {
  const { horizon, proxy, scenarios } = basis;
  const [losses, ...byRisk] = table.figures;
  const order = ranked(losses);
  const stream = randomStream(scenarios.seed, 'revaluations', 0);
  const inRole = (role: Revalued['role'], some: readonly number[], level?: number): Revalued[] =>
    some.map((scenario) => ({ ...pointOf(table, scenario), role, level }));
  const wide = fittingPoints(basis, proxy.points, Math.ceil(proxy.tests / 2));
  const around = Math.min(MOST_AROUND, Math.max(2, beyond(order, mainLevel(basis)).length));
  return {
    revalued: [
      ...horizon.levels.flatMap((level) => [
        ...inRole('at', nextTo(order, level, proxy.tail), level),
        ...inRole('beyond', spreadOver(beyond(order, level), proxy.tail, stream), level),
      ]),
      ...inRole('likely', spreadOver(order, proxy.tests, stream)),
      ...wide.map(({ values, path }): Revalued => ({ values, path, role: 'wide' })),
    ],
    around: nextTo(order, mainLevel(basis), around).map((scenario) => pointOf(table, scenario)),
    alone: risksAlone(basis).map((risk, r) => ({
      risk,
      // Both ends are revalued, since the proxy may mistake the direction of a risk that is small beside the others.
      ends: [1, -1].map((sign) => {
        const signed = byRisk[r].map((loss) => sign * loss);
        const [{ var: end, varError }] = tailRisk(signed, [SOLVENCY_LEVEL]);
        const { values } = pointOf(table, signed.indexOf(end));
        return {
          values: onlyOf(basis, risk, values),
          path: null,
          proxy: sign * end,
          samplingError: varError,
        };
      }),
    })),
  };
}
