import type { Counterparty, Entity, Regime } from '#capital';
import type { Condition } from '../portfolio/conditions.js';
import type { GroupColumn } from '../portfolio/groups.js';
import type { StoredBasis } from '../scenarios/basis.js';
import type { StressBasis } from '../shocks/basis.js';

/** What turns measures into capital. */
export interface Filing {
  /** With the user's overrides in it. */
  readonly regime: Regime;
  readonly entity: Entity;
  /** What was taken for granted where the specification was silent. */
  readonly assumed: readonly string[];
}

/** How many real paths the risk margin follows: so many in all, or so many for each policy. */
export type RunOffSize = { readonly sample: number } | { readonly paths: number };

export interface CapitalBasis extends StressBasis, Filing {
  /** Where shocks are assessed by product type. */
  readonly productColumn?: GroupColumn;
  readonly counterparties?: readonly Counterparty[];
  /** A policy is group business if it meets all the conditions of any entry. */
  readonly groupBusiness?: readonly (readonly Condition[])[];
  /** A vendor's scenarios, by the key of their shock. */
  readonly shockedScenarios?: Readonly<Record<string, StoredBasis>>;
  readonly runOff?: RunOffSize;
}

export const isExposed = ({ hedges }: StressBasis, index: StressBasis['exposures'][number]): boolean =>
  index.held > 0 || hedges.some((hedge) => 'index' in hedge && hedge.index === index.name);
