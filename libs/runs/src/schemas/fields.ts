import { z } from 'zod';

/** Any name in a specification. It is stored in Postgres, which holds no NUL and no half of a surrogate pair. */
export const name = z
  .string()
  .min(1)
  .max(1024)
  .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), 'must not hold control characters');

export const fileName = name.meta({
  description: "A file's path from the specification, or a dataset's id",
  format: 'dataset',
});

/** The bounds catch a percentage that was written for a decimal. */
export const yearlyRate = z.number().gt(-1).lt(1);

export const years = z.number().gt(0).max(200);

/** Probabilities such as 0.995. */
export const levels = z.array(z.number().gt(0).lt(1)).min(1).max(20);

/** Of VaR and CTE, unless the specification gives others. */
export const RISK_LEVELS = [0.9, 0.95, 0.99, 0.995];
