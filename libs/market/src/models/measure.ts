import { InputError } from '#errors';
import { brentRoot, complex } from '#numerics';
import type { Strip } from './model.js';
import { type ModelParameters, modelOf } from './registry.js';
import { yearlyParameters } from './restate.js';

/** Yearly and continuously compounded. */
export interface Carry {
  readonly rate: number;
  readonly dividendYield?: number;
}

/** The parameters as given, in yearly units and with no `measure`. */
export function realWorldParameters<P extends ModelParameters>(parameters: P): P {
  const { measure, ...rest } = yearlyParameters(parameters);
  return rest as P;
}

/** The risk-neutral parameters, in yearly units and with no `measure`. */
export function riskNeutralParameters<P extends ModelParameters>(parameters: P, carry: Carry): P {
  const given = realWorldParameters(parameters);
  const { measure } = yearlyParameters(parameters);
  const model = modelOf(given);
  // Without jumps a change of measure moves only the drift: volatilities and switching stay as they are.
  if (!measure || given.type === 'black-scholes' || given.type === 'regime-switching') return given;
  if (!model.tilting)
    throw new InputError({ path: 'measure', cause: `${given.type} has no change of measure` });

  const strip = model.process(given).strip(1);
  const exponent = model.tilting.exponent(given);
  const k =
    'esscher' in measure
      ? esscherParameter(
          (x) => exponent(complex(x)).re,
          strip,
          carry.rate - (carry.dividendYield ?? 0) - Number(measure.esscher.drift),
        )
      : measure.riskAversion - 1;
  const tilted = k > strip.lower ? model.tilting.tilt(given, k) : undefined;
  if (
    !tilted ||
    Object.values(tilted).some((value) => typeof value === 'number' && !Number.isFinite(value))
  ) {
    const path = 'esscher' in measure ? 'measure.esscher.drift' : 'measure.riskAversion';
    throw new InputError({ path, cause: 'makes the intensity of falls infinite under this model' });
  }
  return tilted as P;
}

/** The k with exponent(k + 1) − exponent(k) = `target`. The left side rises with k. */
function esscherParameter(exponent: (x: number) => number, { lower, upper }: Strip, target: number): number {
  const excess = (k: number): number => exponent(k + 1) - exponent(k) - target;
  const atZero = excess(0);
  if (atZero === 0) return 0;
  const edge = atZero > 0 ? lower : upper - 1;
  let near = 0;
  for (let i = 0; i < 48; i++) {
    const stride = Math.min(Math.abs(near) + 1, Math.abs(edge - near) / 2);
    const far = near - Math.sign(atZero) * stride;
    if (excess(far) * atZero <= 0) return brentRoot(excess, near, far);
    near = far;
  }
  const cause = 'is too far from the risk-free rate: no Esscher transform of this model is a martingale';
  throw new InputError({ path: 'measure.esscher.drift', cause });
}

/** The price's expected yearly growth in regimes 1 and 2. The two are equal for a model with no regimes. */
export type Growth = readonly [number, number];

/** A regime model's own short rates, yearly. */
export function ownRates(parameters: ModelParameters): Growth | undefined {
  const rate = parameters.type === 'regime-switching' ? yearlyParameters(parameters).rate : undefined;
  return rate && [rate[0], rate[1]];
}

export function riskNeutralGrowth(parameters: ModelParameters, { rate, dividendYield = 0 }: Carry): Growth {
  const [first, second] = ownRates(parameters) ?? [rate, rate];
  return [first - dividendYield, second - dividendYield];
}

/** From `expectedReturn` or else the Esscher drift. With neither, nothing says what the real-world growth is. */
export function realWorldGrowth(parameters: ModelParameters, expectedReturn?: number): Growth | undefined {
  if (expectedReturn !== undefined) return [expectedReturn, expectedReturn];
  const yearly = yearlyParameters(parameters);
  if (!yearly.measure || !('esscher' in yearly.measure)) return undefined;
  const { drift } = yearly.measure.esscher;
  const growth = (i: number): number => {
    const convexity =
      yearly.type === 'regime-switching'
        ? (yearly.sigma[i] * yearly.sigma[i]) / 2
        : (modelOf(yearly).tilting?.exponent(yearly)(complex(1)).re ?? 0);
    return (typeof drift === 'number' ? drift : drift[i]) + convexity;
  };
  return [growth(0), growth(1)];
}
