import {
  cAdd,
  cDiv,
  cExp,
  cExprel,
  cLog,
  cMul,
  type Complex,
  complex,
  cScale,
  cSqrt,
  cSub,
  exprel,
  log,
  log1p,
} from '#numerics';
import { z } from 'zod';
import { lognormalCumulant } from './black-scholes.js';
import { dependentProcess } from './cumulants.js';
import { type DomainFault, type Model, type PathSimulator, type Process, WHOLE_PLANE } from './model.js';
import { pairOf, per, probability, refusing, regimeMeasure, ROOT_12, volatility } from './parameters.js';

const { abs, max, sqrt } = Math;

const shape = z.strictObject({
  type: z.literal('regime-switching'),
  sigma: pairOf(volatility).describe('Volatility in each regime'),
  leaveRate: pairOf(z.number().min(0).max(1000)).optional().describe('The intensity of leaving each regime'),
  transition: pairOf(pairOf(probability))
    .optional()
    .describe('In place of leaveRate: row i holds the chances of each regime a month after regime i'),
  start: z.literal([1, 2]).optional().describe("Today's regime; 1 unless given"),
  rate: pairOf(z.number().min(-1).max(1))
    .optional()
    .describe("The short rate in each regime, in place of the market's"),
  per,
  measure: regimeMeasure,
});

type Parameters = z.infer<typeof shape>;
export type RegimeParameters = Parameters;

function fault({ leaveRate, transition }: Parameters): DomainFault | undefined {
  if (!transition)
    return leaveRate ? undefined : { key: 'leaveRate', cause: 'is required, unless transition is given' };
  if (leaveRate) return { key: 'transition', cause: 'may not be given with leaveRate' };
  const row = transition.findIndex(([first, second]) => abs(first + second - 1) > 1e-6);
  if (row >= 0) return { key: 'transition', cause: `row ${row + 1} must sum to 1` };
  if (transition[0][1] + transition[1][0] < 1) return undefined;
  return {
    key: 'transition',
    cause: 'the two chances of switching must sum to less than 1 in continuous time',
  };
}

/** The yearly intensities of leaving each regime, from yearly parameters. */
export function leaveRatesOf({ leaveRate, transition }: Parameters): readonly number[] {
  if (!transition) return leaveRate ?? [0, 0];
  const chances = [transition[0][1], transition[1][0]];
  const total = chances[0] + chances[1];
  return chances.map((chance) => (chance === 0 ? 0 : (-12 * log1p(-total) * chance) / total));
}

/** log E[exp ∫ force(regime)·dt]: the starting row's sum in exp((generator + diag(force))·t). */
export function regimeTransform(
  parameters: Parameters,
  force: (regime: number) => Complex,
  years: number,
): Complex {
  const rates = leaveRatesOf(parameters);
  const here = parameters.start === 2 ? 1 : 0;
  const [leave, back] = [rates[here], rates[1 - here]];
  if (leave === 0) return cScale(force(here), years);
  const [first, second] = [cScale(force(here), 1, -leave), cScale(force(1 - here), 1, -back)];
  const gap = cScale(cSub(first, second), 0.5);
  const root = cSqrt(cScale(cMul(gap, gap), 1, leave * back));
  // The larger eigenvalue is second + lift, and also first + (root − gap); each is taken where it does not cancel.
  const partner = (other: Complex): Complex =>
    leave * back === 0 ? complex(0) : cDiv(complex(leave * back), other);
  const firstLeads = gap.re * root.re + gap.im * root.im >= 0;
  const lift = firstLeads ? cAdd(root, gap) : partner(cSub(root, gap));
  const eigenvalue = firstLeads ? cAdd(first, partner(lift)) : cAdd(second, lift);
  const decay = cScale(root, -2 * years);
  const weight = cAdd(cExp(decay), cMul(cScale(lift, years, leave * years), cExprel(decay)));
  return cAdd(cScale(eigenvalue, years), cLog(weight));
}

/** The log return when the index's expected growth in each regime is `growth`. */
export const regimeProcess = (parameters: Parameters, growth: readonly number[]): Process =>
  dependentProcess(
    (z, years) => regimeTransform(parameters, (i) => regimeForce(parameters, growth, z, i), years),
    () => WHOLE_PLANE,
  );

export const regimeForce = (
  { sigma }: Parameters,
  growth: readonly number[],
  z: Complex,
  i: number,
): Complex => cAdd(lognormalCumulant(z, sigma[i] * sigma[i]), cScale(z, growth[i]));

function volatilityOf(parameters: Parameters): number {
  const rates = leaveRatesOf(parameters);
  const here = parameters.start === 2 ? 1 : 0;
  const total = rates[0] + rates[1];
  const away = total === 0 ? 0 : (rates[here] / total) * (1 - exprel(-total));
  const variances = parameters.sigma.map((sigma) => sigma * sigma);
  return sqrt((1 - away) * variances[here] + away * variances[1 - here]);
}

/** Exact: the regime switches in continuous time, and given its path the return is normal. */
function simulator(parameters: Parameters, step: number): PathSimulator {
  const rates = leaveRatesOf(parameters);
  const [first, second] = parameters.sigma.map((sigma) => sigma * sigma);
  const unit = volatilityOf(parameters);
  return (path, { own }, { tangents, states, occupation }) => {
    let regime = parameters.start === 2 ? 1 : 0;
    let stay = -log(own.uniform()) / rates[regime];
    for (let i = 0; i < path.length; i++) {
      let inSecond = 0;
      let left = step;
      while (stay < left) {
        inSecond += regime * stay;
        left -= stay;
        regime = 1 - regime;
        stay = -log(own.uniform()) / rates[regime];
      }
      stay -= left;
      inSecond += regime * left;
      const variance = first * max(0, step - inSecond) + second * inSecond;
      const move = sqrt(variance) * path[i];
      path[i] = move - variance / 2;
      if (tangents) tangents[i] = (move - variance) / unit;
      if (states) states[i] = regime + 1;
      if (occupation) occupation[i] = inSecond;
    }
  };
}

const times = (values: number[] | undefined, factor: number) => values?.map((value) => value * factor);

/** A diffusion whose volatility, and perhaps the short rate, follow a Markov chain with two states. */
export const regimeSwitching = {
  schema: shape.superRefine(refusing(fault)),
  fault,
  fromMonthly: ({ sigma, leaveRate, rate }) => ({
    sigma: times(sigma, ROOT_12),
    ...(leaveRate && { leaveRate: times(leaveRate, 12) }),
    ...(rate && { rate: times(rate, 12) }),
  }),
  scale: (p, factor) => ({ ...p, sigma: p.sigma.map((sigma) => sigma * factor) }),
  process: (parameters) => regimeProcess(parameters, [0, 0]),
  volatility: volatilityOf,
  simulator,
} satisfies Model<Parameters>;
