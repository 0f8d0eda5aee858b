import type { ModelParameters, ModelType } from '#market';
import { mean } from '#numerics';
import { impliedVolatility, Pricer } from '#pricing';
import type { Smile } from '../figures.js';
import { leastSquares } from '../least-squares.js';
import { modelFrom } from '../models.js';
import { Space, type Values } from '../space.js';
import { searchOf } from './searches.js';

const FORWARD_MARKET = { rate: 0 };
const TOLERANCE = 1e-11;

/** The model's implied volatility at each quote. It is 0 where the model gives the option no time value. */
export function modelVolatilities(model: ModelParameters, smiles: readonly Smile[]): number[] {
  const pricer = new Pricer(model, FORWARD_MARKET, { tolerance: TOLERANCE });
  return smiles.flatMap(({ years, forward: spot, strikes }) => {
    const prices = pricer.prices({ type: 'put', spot, strikes, years });
    return strikes.map(
      (strike, i) =>
        impliedVolatility(
          prices[i],
          FORWARD_MARKET,
          { type: 'put', spot, strike, years },
          10 * TOLERANCE * spot,
        ) ?? 0,
    );
  });
}

/** Fits risk-neutral parameters. Errors are in points of implied volatility. */
export function optionCalibrator(
  type: ModelType,
  smiles: readonly Smile[],
  fixed: Values = {},
): ReturnType<typeof leastSquares> {
  const quoted = smiles.flatMap(({ volatilities }) => volatilities);
  const { parameters, starts, held } = searchOf(type, mean(quoted), smiles[smiles.length - 1].years);
  return leastSquares({
    space: new Space(parameters, { ...held, ...fixed }),
    starts,
    count: quoted.length,
    seconds: (type === 'vg-cir' ? 1e-3 : 2e-4) * parameters.length * quoted.length,
    model: (values) => modelFrom(type, values),
    errors: (values) =>
      Float64Array.from(
        modelVolatilities(modelFrom(type, values), smiles),
        (volatility, i) => 100 * (volatility - quoted[i]),
      ),
  });
}
