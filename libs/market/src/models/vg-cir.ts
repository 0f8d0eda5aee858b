import { InputError } from '#errors';
import { type Complex, complex, cScale, cSub } from '#numerics';
import { z } from 'zod';
import { dependentProcess, slopeAt } from './cumulants.js';
import { compensatorOf } from './levy.js';
import type { DomainFault, Model, PathSimulator, Process } from './model.js';
import { noMeasure, per, refusing, ROOT_12 } from './parameters.js';
import { SquareRootScheme } from './square-root-scheme.js';
import {
  explosionTime,
  firstYearMean,
  type SquareRoot,
  squareRootTransform,
  stripWhere,
} from './square-root.js';
import {
  scaleVarianceGamma,
  varianceGammaFault,
  varianceGammaFromMonthly,
  varianceGammaLevy,
  varianceGammaMove,
  varianceGammaParameters,
} from './variance-gamma.js';

const shape = z.strictObject({
  type: z.literal('vg-cir'),
  ...varianceGammaParameters,
  kappa: z.number().min(0).describe('Speed at which the rate of business time reverts'),
  eta: z.number().min(0).describe('Long-run rate of business time'),
  lambda: z.number().min(0).describe('Volatility of the rate of business time'),
  y0: z.number().min(0).describe("Today's rate of business time"),
  compensation: z
    .enum(['pathwise', 'mean'])
    .optional()
    .describe('`pathwise`, the default, makes a martingale; `mean` corrects only the mean at each term'),
  per,
  measure: noMeasure('vg-cir'),
});

type Parameters = z.infer<typeof shape>;

const fault: (parameters: Parameters) => DomainFault | undefined = varianceGammaFault;

const clockOf = ({ y0, kappa, eta, lambda }: Parameters): SquareRoot => ({
  v0: y0,
  kappa,
  theta: eta,
  xi: lambda,
});

const volatility = (parameters: Parameters): number =>
  Math.sqrt(varianceGammaLevy(parameters).cumulants[1] * firstYearMean(clockOf(parameters)));

function process(parameters: Parameters): Process {
  const { kappa, lambda, compensation } = parameters;
  const levy = varianceGammaLevy(parameters);
  const clock = clockOf(parameters);
  const compensator = compensatorOf(levy);
  const [onClock, atTerm] = compensation === 'mean' ? [0, compensator] : [compensator, 0];
  const exponent = (z: Complex): Complex => cSub(levy.exponent(z), cScale(z, onClock));
  const transform = (w: Complex, years: number): Complex =>
    squareRootTransform(clock, w, complex(kappa), years);
  const lastTerm = explosionTime(lambda, atTerm, kappa);
  const checkTerm = (years: number): void => {
    if (years < lastTerm) return;
    const cause = `with \`mean\` compensation, vg-cir gives the index no mean beyond ${Number(lastTerm.toPrecision(4))} years`;
    throw new InputError({ path: 'lambda', cause });
  };
  return dependentProcess(
    (z, years) => {
      checkTerm(years);
      return cSub(transform(exponent(z), years), cScale(z, transform(complex(atTerm), years).re));
    },
    (years) => {
      checkTerm(years);
      const { lower, upper } = levy.strip;
      return stripWhere(
        (z) => z > lower && z < upper && explosionTime(lambda, exponent(complex(z)).re, kappa) > years,
      );
    },
  );
}

/** Given the business time, the move and its compensator are exact, so the martingale is too. */
function simulator(parameters: Parameters, step: number): PathSimulator {
  if (parameters.compensation === 'mean') {
    const cause =
      '`mean` corrects only the mean at each term, so its paths are not a martingale: use `pathwise`';
    throw new InputError({ path: 'compensation', cause });
  }
  const levy = varianceGammaLevy(parameters);
  const [compensator, slope] = [compensatorOf(levy), slopeAt(levy.exponent, 1)];
  const scheme = new SquareRootScheme(clockOf(parameters), step);
  const unit = volatility(parameters);
  return (path, draws, { tangents, states }) => {
    scheme.restart();
    for (let i = 0; i < path.length; i++) {
      let time = 0;
      for (let k = 0; k < scheme.substeps; k++) {
        scheme.advance(draws.own.normal());
        time += scheme.integral;
      }
      const move = varianceGammaMove(parameters, time, path[i], draws);
      path[i] = move - compensator * time;
      if (tangents) tangents[i] = (move - slope * time) / unit;
      if (states) states[i] = scheme.value;
    }
  };
}

/** Variance gamma run on business time, whose rate is a square-root process (Carr, Geman, Madan and Yor, 2003). */
export const vgCir = {
  schema: shape.superRefine(refusing(fault)),
  fault,
  fromMonthly: (p) => ({ ...varianceGammaFromMonthly(p), kappa: p.kappa * 12, lambda: p.lambda * ROOT_12 }),
  scale: scaleVarianceGamma,
  process,
  volatility,
  simulator,
} satisfies Model<Parameters>;
