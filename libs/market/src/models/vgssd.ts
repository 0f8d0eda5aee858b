import { InputError } from '#errors';
import { complex, cScale, cSub, exp, log, normalCdf, pow } from '#numerics';
import { z } from 'zod';
import { cumulantsFrom, slopeAt } from './cumulants.js';
import type { DomainFault, Model, PathSimulator, Process } from './model.js';
import { noMeasure, per, refusing } from './parameters.js';
import { SplitShock } from './split-shock.js';
import {
  gammaScales,
  scaleVarianceGamma,
  type VarianceGamma,
  varianceGammaFault,
  varianceGammaLevy,
  varianceGammaMove,
  varianceGammaParameters,
} from './variance-gamma.js';

const shape = z.strictObject({
  type: z.literal('vgssd'),
  ...varianceGammaParameters,
  gamma: z
    .number()
    .positive()
    .max(2)
    .describe('The log return to a term t is t^gamma times that to a term of 1'),
  per,
  measure: noMeasure('vgssd'),
});

type Parameters = z.infer<typeof shape>;

const fault: (parameters: Parameters) => DomainFault | undefined = varianceGammaFault;

/** t^γ. The upper tail thickens with it, until the index has no mean. */
function spreadAt(parameters: Parameters, years: number): number {
  const spread = pow(years, parameters.gamma);
  const { up } = gammaScales(parameters);
  if (spread * up < 1) return spread;
  const limit = Number(pow(up, -1 / parameters.gamma).toPrecision(4));
  const cause = `with these sigma, nu and theta, vgssd gives the index no mean beyond ${limit} years`;
  throw new InputError({ path: 'gamma', cause });
}

function process(parameters: Parameters): Process {
  const { exponent, strip, cumulants } = varianceGammaLevy(parameters);
  return {
    cumulantFunction(z, years) {
      const spread = spreadAt(parameters, years);
      return cSub(exponent(cScale(z, spread)), cScale(z, exponent(complex(spread)).re));
    },
    strip(years) {
      const spread = spreadAt(parameters, years);
      return { lower: strip.lower / spread, upper: strip.upper / spread };
    },
    cumulants(years) {
      const spread = spreadAt(parameters, years);
      return cumulantsFrom(
        (n) => pow(spread, n) * cumulants[n - 1] - (n === 1 ? exponent(complex(spread)).re : 0),
      );
    },
    independentIncrements: true,
    stationaryIncrements: false,
  };
}

const volatility = (parameters: Parameters): number => Math.sqrt(varianceGammaLevy(parameters).cumulants[1]);

/** A step with more jumps than this is all but normal, and is drawn whole. */
const MOST_JUMPS = 256;

interface IncrementLaw {
  /** The compensator over the step, and its derivative in a scaling of the moves. */
  readonly correction: number;
  readonly slope: number;
  readonly expectedJumps: number;
  readonly endSpread: number;
  /** A variance gamma move with the step's mean and variance: exact for the first step, and when ν = 0. */
  readonly whole?: { readonly law: VarianceGamma; readonly time: number };
}

function stepOf(parameters: Parameters, from: number, to: number): IncrementLaw {
  const [start, end] = [spreadAt(parameters, from), spreadAt(parameters, to)];
  const expectedJumps = (2 * log(end / start)) / parameters.nu;
  const law = scaleVarianceGamma(parameters, start + end);
  const whole = expectedJumps > MOST_JUMPS && !varianceGammaFault(law);
  const time = (end - start) / (end + start);
  const { exponent } = varianceGammaLevy(parameters);
  const transform: typeof exponent = whole
    ? (z) => cScale(exponent(cScale(z, start + end)), time)
    : (z) => cSub(exponent(cScale(z, end)), exponent(cScale(z, start)));
  return {
    correction: transform(complex(1)).re,
    slope: slopeAt(transform, 1),
    expectedJumps,
    endSpread: end,
    whole: whole ? { law, time } : undefined,
  };
}

/**
 * After time 0 the process is compound Poisson: jumps come at the rate 2γ/(ν·t), and each is as likely to be up as
 * down, and exponential with t^γ times that side's gamma scale. The step's shock sets their signs and sizes.
 */
function simulator(parameters: Parameters, step: number): PathSimulator {
  const { up, down } = gammaScales(parameters);
  const unit = volatility(parameters);
  const steps: IncrementLaw[] = [];
  const spreads: number[] = [];
  const split = new SplitShock();
  return (path, draws, { tangents }) => {
    for (let i = steps.length; i < path.length; i++) steps[i] = stepOf(parameters, i * step, (i + 1) * step);
    let wait = -log(draws.own.uniform());
    for (let i = 0; i < path.length; i++) {
      const { correction, slope, expectedJumps, endSpread, whole } = steps[i];
      let move = 0;
      if (whole) move = varianceGammaMove(whole.law, whole.time, path[i], draws);
      else {
        let count = 0;
        for (wait -= expectedJumps; wait < 0; wait -= log(draws.own.uniform())) {
          spreads[count++] = endSpread * exp((wait * parameters.nu) / 2);
        }
        split.start(path[i], count);
        for (let k = 0; k < count; k++) {
          const shock = split.next(draws.spare);
          move += spreads[k] * (shock > 0 ? -up : down) * log(2 * normalCdf(-Math.abs(shock)));
        }
      }
      path[i] = move - correction;
      if (tangents) tangents[i] = (move - slope) / unit;
    }
  };
}

/** The self-similar process with independent increments whose law at a term of 1 is variance gamma. */
export const vgssd = {
  schema: shape.superRefine(refusing(fault)),
  fault,
  fromMonthly: (parameters) => scaleVarianceGamma(parameters, pow(12, parameters.gamma)),
  scale: scaleVarianceGamma,
  process,
  volatility,
  simulator,
} satisfies Model<Parameters>;
