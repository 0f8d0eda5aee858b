// The variance-optimal ratio is d⟨V, S⟩ / d⟨S⟩, today. Each weight is that of the claim S^z, over S^(z − 1).
import { type ModelParameters, modelOf } from '#market';
import { cAdd, cExp, complex, cScale, cSub, log1p } from '#numerics';
import type { HedgeWeight } from './transform.js';

/** Where the index moves continuously and nothing else moves with it, the ratio is delta. */
const DELTA: HedgeWeight = { at: (z) => z, lower: -Infinity, upper: Infinity };

const processOf = (model: ModelParameters) => modelOf(model).process(model);

/** From yearly parameters. Nothing if the index has no variance to minimise. */
export function hedgeWeights(model: ModelParameters): ((years: number) => HedgeWeight) | undefined {
  switch (model.type) {
    case 'heston': {
      const perVariance = processOf({ ...model, v0: 1, theta: 0 }).cumulantFunction;
      return (years) => ({
        ...DELTA,
        at: (z) => cAdd(z, cScale(perVariance(z, years), model.rho * model.xi)),
      });
    }
    case 'single-jump': {
      const { sigma, jump, horizon } = model;
      const risk = sigma * sigma + (jump * jump) / horizon;
      if (jump === 0) return () => DELTA;
      const pending = processOf({ ...model, sigma: 0 }).cumulantFunction;
      return (years) => ({
        ...DELTA,
        at(z) {
          // After the jump there is no other to come.
          const change = cScale(cExp(cSub(cScale(z, log1p(jump)), pending(z, years))), 1, -1);
          return cAdd(cScale(z, (sigma * sigma) / risk), cScale(change, jump / horizon / risk));
        },
      });
    }
    case 'vg-cir':
      // The clock's speed multiplies the covariance and the variance alike.
      return hedgeWeights({ type: 'variance-gamma', sigma: model.sigma, nu: model.nu, theta: model.theta });
    default:
      return levyWeights(model);
  }
}

/** (κ(z + 1) − κ(z)) / κ(2), for an exponent with κ(1) = 0. VGSSD's jumps start at no size, so it has delta. */
function levyWeights(model: ModelParameters): (() => HedgeWeight) | undefined {
  const { levy, strip } = processOf(model);
  if (!levy) return () => DELTA;
  const { lower, upper } = strip(1);
  if (upper <= 2) return undefined;
  const { exponent } = levy;
  const risk = exponent(complex(2)).re;
  if (!(risk > 0)) return () => DELTA;
  const at: HedgeWeight['at'] = (z) => cScale(cSub(exponent(cScale(z, 1, 1)), exponent(z)), 1 / risk);
  return () => ({ at, lower, upper: upper - 1 });
}
