import { prescribedShocks, type Entity, type PrescribedShock, type Regime, type Rules } from '#capital';
import type { GroupColumn } from '../portfolio/groups.js';
import type { StressBasis } from '../shocks/basis.js';
import { foreignCurrencies } from '../shocks/cases.js';

export interface CapitalBasis extends StressBasis {
  /** With the user's overrides in it. */
  readonly regime: Regime;
  readonly entity: Entity;
  /** Where shocks are assessed by product type. */
  readonly productColumn?: GroupColumn;
  /** What was taken for granted where the specification was silent. */
  readonly assumed: readonly string[];
}

export const isExposed = ({ hedges }: StressBasis, index: StressBasis['exposures'][number]): boolean =>
  index.held > 0 || hedges.some((hedge) => 'index' in hedge && hedge.index === index.name);

export const shocksOf = (basis: CapitalBasis, rules: Rules): PrescribedShock[] =>
  prescribedShocks(rules, basis.entity, {
    indices: basis.exposures.map((index) => ({ ...index, exposed: isExposed(basis, index) })),
    hedges: basis.hedges,
    currencies: foreignCurrencies(basis),
    stochasticRates: 'rates' in basis.scenarios && basis.scenarios.rates !== undefined,
    convergesToUfr: 'tail' in basis.market.curve,
  });
