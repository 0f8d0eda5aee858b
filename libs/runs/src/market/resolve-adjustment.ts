// A market's curve with and without its volatility adjustment.
import { adjustmentRate } from '#capital';
import { adjustedCurve, type CurveDefinition } from '#market';
import { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import type { CurveSpec } from '../schemas/curve-spec.js';
import type { MarketSpec } from '../schemas/market-spec.js';
import type { Path } from '../schemas/references.js';
import type { MarketBasis } from './basis.js';
import { resolveCurve } from './resolve-curve.js';

/** As the reader of EIOPA's workbook names the curves of its second sheet. */
const WITH_ADJUSTMENT = /[\s_-]*with[\s_-]*va\s*$/i;

export const namesAdjustedCurve = (spec: CurveSpec): boolean =>
  typeof spec === 'object' && 'name' in spec && WITH_ADJUSTMENT.test(spec.name ?? '');

/** The same file's curve without the adjustment, if the specification names one with it. */
export async function basicCurveBeside(
  spec: CurveSpec,
  path: Path,
  valuationDate: string,
  catalogue: InputCatalogue,
): Promise<CurveDefinition | undefined> {
  if (typeof spec !== 'object' || !('name' in spec) || !namesAdjustedCurve(spec)) return undefined;
  const name = spec.name?.replace(WITH_ADJUSTMENT, '');
  return resolveCurve({ ...spec, name }, path, valuationDate, catalogue, new Findings());
}

/** Nothing comes back after a fault. */
export async function resolveCurves(
  { curve: spec, volatilityAdjustment }: MarketSpec,
  valuationDate: string,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<Pick<MarketBasis, 'curve' | 'basicCurve'> | undefined> {
  const curve = await resolveCurve(spec, ['market', 'curve'], valuationDate, catalogue, findings);
  if (!curve) return undefined;
  const path = 'market.volatilityAdjustment';
  if (volatilityAdjustment === undefined) {
    const basicCurve = await basicCurveBeside(spec, ['market', 'curve'], valuationDate, catalogue);
    if (namesAdjustedCurve(spec) && !basicCurve)
      findings.warnings.push(
        `The curve's name says that it has a volatility adjustment, but its file lacks the basic curve, so it is taken as basic. For capital, give the basic curve and ${path}.`,
      );
    return { curve, ...(basicCurve && { basicCurve }) };
  }
  if (namesAdjustedCurve(spec))
    findings.faults.add({ path, cause: 'cannot be added to a curve that already has one' });
  const rate = adjustmentRate(volatilityAdjustment);
  if (rate === 0) return { curve };
  if ('terms' in curve)
    findings.warnings.push(
      'The curve has no extrapolation, so the volatility adjustment is added at every term, and not only the liquid ones.',
    );
  const adjusted = findings.check(() => adjustedCurve(curve, rate), { path });
  return adjusted && { curve: adjusted, basicCurve: curve };
}
