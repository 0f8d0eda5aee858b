import { resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '#errors';
import { fileSource, readMortality } from '#formats';
import {
  ageFault,
  type Assumptions,
  createAssumptions,
  lastAge,
  type MortalityBasis,
  type MortalitySource,
  type Policy,
} from '#policy';
import { assumptionsSpec } from '#runs';

const asInARun = assumptionsSpec.shape.mortality;
const { multiplier } = asInARun.options[1].shape;

export const assumptionsSchema = assumptionsSpec.extend({
  mortality: z.union([
    ...asInARun.options,
    z.strictObject({
      firstAge: z.int().min(0).max(130),
      rates: z.array(z.number().min(0).max(1)).min(1).max(150).describe('Yearly death rates, by whole age'),
      multiplier,
    }),
  ]),
});

type Spec = z.output<typeof assumptionsSchema>;

const PATH = 'assumptions.mortality';

async function readTable(
  name: string,
  { sex }: Policy,
  folder: string | undefined,
  warnings: string[],
): Promise<MortalitySource> {
  if (folder === undefined) {
    const cause = 'cannot name a file here; give "none", { "makeham" } or { "firstAge", "rates" }';
    throw new InputError({ path: PATH, cause });
  }
  const { content, warnings: noted } = await readMortality(fileSource(resolve(folder, name), name));
  warnings.push(...noted);
  const table = 'table' in content ? content.table : content.bySex[sex];
  if (!table) throw new InputError({ path: PATH, cause: `${name} has no rates for sex ${sex}` });
  return table;
}

async function mortalityOf(
  spec: Spec['mortality'],
  policy: Policy,
  folder: string | undefined,
  warnings: string[],
): Promise<MortalityBasis> {
  if (spec === 'none') return spec;
  const given = typeof spec === 'string' ? { file: spec } : spec;
  if ('makeham' in given) return given;
  const named =
    'rates' in given ? { name: 'inline rates', ...given } : 'file' in given ? given.file : given[policy.sex];
  if (!named) throw new InputError({ path: PATH, cause: `has no table for sex ${policy.sex}` });
  const source = typeof named === 'string' ? await readTable(named, policy, folder, warnings) : named;
  if ('rates' in source) {
    const cause = ageFault(source, policy);
    if (cause) throw new InputError({ path: 'policy.age', cause });
    const outlives =
      policy.livingType === 'income' || policy.ageMonths + policy.termMonths > 12 * (lastAge(source) + 1);
    if (outlives && source.rates[source.rates.length - 1] < 1)
      warnings.push(
        `The mortality table ends below 1, so all who reach age ${lastAge(source) + 1} die in that month.`,
      );
  }
  return { [policy.sex]: source, multiplier: given.multiplier };
}

/** The basis for one policy. A mortality file is opened only if there is a `folder` to look in. */
export async function readAssumptions(
  spec: Spec,
  policy: Policy,
  folder: string | undefined,
  warnings: string[],
): Promise<Assumptions> {
  return createAssumptions({
    ...spec,
    mortality: await mortalityOf(spec.mortality, policy, folder, warnings),
  });
}
