import { z } from 'zod';
import { name } from './fields.js';
import { fileFields } from './file-options.js';

const MOST_SCENARIOS = 1_000_000;
export const LARGEST_DRAW = 4096;

const count = z.int().min(1).max(MOST_SCENARIOS);

const simulated = z
  .strictObject({
    count: count.default(1000).describe('With a target, the number to start from'),
    seed: z.union([name, z.number()]).default(1),
    sampling: z.enum(['independent', 'antithetic', 'sobol']).optional(),
    replicates: z
      .int()
      .min(4)
      .max(1024)
      .optional()
      .describe('The least number of Sobol replicates; 16 unless given'),
    targetStandardError: z.number().gt(0).optional().describe('Of guaranteeValue, in money'),
    maxCount: count.optional().describe('The most scenarios to spend on the target; 100,000 unless given'),
  })
  .refine(({ replicates, sampling }) => !replicates || sampling === 'sobol', {
    path: ['replicates'],
    message: 'needs sampling "sobol"',
  })
  .refine(({ maxCount, targetStandardError }) => !maxCount || targetStandardError, {
    path: ['maxCount'],
    message: 'needs targetStandardError',
  });

const drawSize = z
  .int()
  .min(1)
  .max(LARGEST_DRAW)
  .refine((size) => (size & (size - 1)) === 0, 'must be a power of two')
  .describe('How many consecutive scenarios make one independent draw: 2 for antithetic pairs');

export const scenariosSpec = z
  .union([simulated, z.strictObject({ ...fileFields, drawSize: drawSize.optional() })])
  .prefault({});

export type SimulationSpec = z.infer<typeof simulated>;
