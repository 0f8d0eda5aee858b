import { InputError } from '#errors';
import {
  brownianBridge,
  normalQuantile,
  randomStream,
  scrambledSobol,
  type Seed,
  SOBOL_DIMENSIONS,
} from '#numerics';
import { z } from 'zod';

const SAMPLINGS = ['independent', 'antithetic', 'sobol'] as const;

const DEFAULT_REPLICATE_SIZE = 256;
const DEFAULT_BRIDGE_MONTHS = 360;

const samplingSchema = z.strictObject({
  sampling: z
    .enum(SAMPLINGS)
    .optional()
    .describe('How the Gaussian shocks are drawn; independent unless given'),
  replicateSize: z
    .int()
    .min(1)
    .max(1 << 20)
    .refine((size) => (size & (size - 1)) === 0, 'must be a power of two')
    .optional()
    .describe(
      `Scenarios in each independently scrambled Sobol replicate; ${DEFAULT_REPLICATE_SIZE} unless given`,
    ),
  bridgeMonths: z
    .int()
    .min(1)
    .max(2400)
    .optional()
    .describe(
      `The horizon of the Brownian bridge under Sobol sampling; ${DEFAULT_BRIDGE_MONTHS} unless given`,
    ),
});

export type Sampling = Readonly<z.infer<typeof samplingSchema>>;

/** Scenarios are independent only in aligned groups of this many, so a standard error must come from the groups' means. */
export function independentGroupSize({ sampling, replicateSize = DEFAULT_REPLICATE_SIZE }: Sampling): number {
  if (sampling === 'sobol') return replicateSize;
  return sampling === 'antithetic' ? 2 : 1;
}

/** Fills one array a factor with a scenario's independent standard normal shocks. */
export type ShockSampler = (scenario: number, shocks: readonly Float64Array[]) => void;

/** `purposes` names each factor's random stream. */
export function shockSampler(seed: Seed, purposes: readonly string[], options: Sampling): ShockSampler {
  const { sampling, replicateSize, bridgeMonths } = options;
  const { error } = samplingSchema.safeParse({ sampling, replicateSize, bridgeMonths });
  if (error) {
    throw new InputError(
      error.issues.map(({ path, message }) => ({ path: `scenarios.${path.join('.')}`, cause: message })),
    );
  }
  if (sampling === 'sobol') {
    return sobolSampler(seed, purposes, independentGroupSize(options), bridgeMonths ?? DEFAULT_BRIDGE_MONTHS);
  }
  return (scenario, shocks) => {
    const mirrored = sampling === 'antithetic' && scenario % 2 === 1;
    const sign = mirrored ? -1 : 1;
    shocks.forEach((shock, factor) => {
      const stream = randomStream(seed, purposes[factor], mirrored ? scenario - 1 : scenario);
      for (let month = 0; month < shock.length; month++) shock[month] = sign * stream.normal();
    });
  };
}

function sobolSampler(
  seed: Seed,
  purposes: readonly string[],
  size: number,
  bridgeMonths: number,
): ShockSampler {
  const bridge = brownianBridge(bridgeMonths);
  const normals = new Float64Array(bridgeMonths);
  let current: { replicate: number; coordinate: ReturnType<typeof scrambledSobol> } | undefined;
  return (scenario, shocks) => {
    const replicate = Math.floor(scenario / size);
    if (current?.replicate !== replicate) {
      current = { replicate, coordinate: scrambledSobol(randomStream(seed, 'sobol', replicate)) };
    }
    const { coordinate } = current;
    shocks.forEach((shock, factor) => {
      const stream = randomStream(seed, purposes[factor], scenario);
      for (let k = 0; k < bridgeMonths; k++) {
        const dimension = k * purposes.length + factor;
        normals[k] =
          dimension < SOBOL_DIMENSIONS
            ? normalQuantile(coordinate(scenario % size, dimension))
            : stream.normal();
      }
      bridge(normals);
      for (let month = 0; month < shock.length; month++)
        shock[month] = month < bridgeMonths ? normals[month] : stream.normal();
    });
  };
}
