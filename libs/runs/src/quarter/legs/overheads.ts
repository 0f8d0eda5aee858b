// Overheads stay when policies leave or join, so the analysis of change values them apart from any policy.
import type { Curve, Market } from '#market';
import {
  createAssumptions,
  createOverheads,
  POLICY_DEFAULTS,
  type OverheadBasis,
  type Policy,
} from '#policy';
import { valueTile, type Tile } from '#projection';

/** A book's whole overheads in each scenario of the tile, over no more than `horizon` months. */
export function overheadsByScenario(
  overheads: OverheadBasis,
  tile: Omit<Tile, 'policies'>,
  market: Market,
  horizon: number,
  curve?: Curve,
): Float64Array {
  const termMonths = Math.max(0, Math.min(overheads.bearers.length - (overheads.monthsSoFar ?? 0), horizon));
  const holdings = [{ fund: null, value: 0 }];
  const bearer: Policy = {
    ...POLICY_DEFAULTS,
    id: 'overheads',
    sex: 'F',
    ageMonths: 0,
    termMonths,
    holdings,
  };
  const assumptions = {
    ...createAssumptions({ mortality: 'none' }),
    overheads: createOverheads({ ...overheads, bearers: overheads.bearers.map(() => 1) }),
  };
  const sums = valueTile(
    { ...tile, policies: [bearer], variants: curve && [{ curve }] },
    { market, assumptionsFor: () => assumptions },
  );
  return (sums.variants?.[0] ?? sums).byScenario.expenses;
}
