import type { GreekRequest } from '#projection';
import type { BookBasis } from '../book/basis.js';
import type { Dynamics } from '../market/basis.js';
import type { SimulatedBasis } from '../scenarios/basis.js';

export interface ValuationBasis extends BookBasis {
  readonly greeks?: GreekRequest;
  readonly cashFlows?: { readonly percentiles: readonly number[] };
  readonly riskLevels: readonly number[];
  /** Other models to value the book under, on the same random numbers. */
  readonly models?: readonly { readonly name: string; readonly dynamics: Dynamics }[];
  /** Whether to project the book under the indices' expected returns as well. */
  readonly realWorld?: boolean;
}

/** The scenarios of the passes that follow the base's: each other model, then the real world. */
export function furtherPasses({ scenarios, models = [], realWorld }: ValuationBasis): SimulatedBasis[] {
  if ('reading' in scenarios) return [];
  return [
    ...models.map(({ dynamics }) => ({ ...scenarios, rates: undefined, ...dynamics })),
    ...(realWorld ? [{ ...scenarios, measure: 'real-world' as const }] : []),
  ];
}
