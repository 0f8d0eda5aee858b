import type { GreekRequest } from '#projection';
import type { BookBasis } from '../book/basis.js';
import type { Period } from '../cash-flows/statement.js';
import type { Dynamics } from '../market/basis.js';
import type { SimulatedBasis } from '../scenarios/basis.js';
import type { ControlTotal } from './controls.js';

export interface ValuationBasis extends BookBasis {
  readonly greeks?: GreekRequest;
  readonly cashFlows?: { readonly percentiles: readonly number[] };
  readonly balanceSheetGreeks?: 'today' | 'under-stresses';
  /** The period of the statement of cash flows, if there is to be one. */
  readonly statement?: Period;
  readonly leakageRows?: number;
  readonly controls?: readonly ControlTotal[];
  readonly riskLevels: readonly number[];
  /** Other models to value the book under, on the same random numbers. */
  readonly models?: readonly { readonly name: string; readonly dynamics: Dynamics }[];
  /** Whether to project the book under the indices' expected returns as well. */
  readonly realWorld?: boolean;
}

/** The scenarios of the passes that follow the base's. A scenario file allows none. */
export function furtherPasses({ scenarios, models = [], realWorld }: ValuationBasis): {
  models: SimulatedBasis[];
  realWorld?: SimulatedBasis;
} {
  if ('reading' in scenarios) return { models: [] };
  return {
    models: models.map(({ dynamics }) => ({ ...scenarios, rates: undefined, ...dynamics })),
    realWorld: realWorld ? { ...scenarios, measure: 'real-world' } : undefined,
  };
}

export const projectionYears = ({ portfolio }: BookBasis): number =>
  Math.ceil(portfolio.longestTermMonths / 12);
