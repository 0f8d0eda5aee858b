import { z } from 'zod';

/** The keys that every model's schema has besides its own. */
export const commonParameters = {
  per: z
    .enum(['year', 'month'])
    .optional()
    .describe('The unit of time of the parameters; a year unless given'),
};

/** One month in the parameters' unit of time. */
export const monthLength = ({ per }: { per?: 'year' | 'month' }): number => (per === 'month' ? 1 : 1 / 12);

/**
 * Turns one scenario's standard normal shocks, one a month and already correlated with the other indices', into the
 * monthly log returns of the deflated index, in place. A month may not depend on those after it.
 */
export type PathSimulator = (path: Float64Array) => void;

export interface Model<Parameters> {
  /** The parameters' domain. */
  readonly schema: z.ZodType<Parameters>;
  /** Under the risk-neutral measure: the deflated index is a martingale. */
  simulator(parameters: Parameters): PathSimulator;
}
