import { z } from 'zod';
import { commonParameters, type Model, monthLength } from './model.js';

const schema = z.strictObject({
  type: z.literal('black-scholes'),
  sigma: z.number().min(0).max(3).describe('Volatility, as a decimal'),
  ...commonParameters,
});

/** Geometric Brownian motion: over a time t the deflated log return is σ·√t·Z − σ²·t/2. */
export const blackScholes = {
  schema,
  simulator(parameters) {
    const deviation = parameters.sigma * Math.sqrt(monthLength(parameters));
    const drift = (-deviation * deviation) / 2;
    return (path) => {
      for (let month = 0; month < path.length; month++) path[month] = drift + deviation * path[month];
    };
  },
} satisfies Model<z.infer<typeof schema>>;
