import { resolve } from 'node:path';
import { InputError } from '#errors';
import { fileSource, readImprovement, readLapses, readMortality } from '#formats';
import { type Assumptions, createAssumptions, type Policy } from '#policy';
import type { Product } from '#product';
import {
  type AssumptionsSpec,
  checkLives,
  Findings,
  type InputCatalogue,
  resolveAssumptions,
  unreadAssumptions,
} from '#runs';

const READERS = { mortality: readMortality, improvement: readImprovement, lapse: readLapses };

/** Files are opened only if there is a `folder` to look in. */
const filesIn = (folder: string | undefined, warnings: string[]): Pick<InputCatalogue, 'reading'> => ({
  async reading({ kind, path, name, options }) {
    if (folder === undefined) {
      const instead =
        kind === 'mortality' ? '"none", { "makeham" } or { "firstAge", "rates" }' : '{ "rate" }';
      throw new InputError({
        path: path.slice(0, 2).join('.'),
        cause: `cannot name a file here; give ${instead}`,
      });
    }
    const read = await READERS[kind as keyof typeof READERS](
      fileSource(resolve(folder, name), name),
      options,
    );
    warnings.push(...read.warnings);
    return { ...read, id: name, datasetId: name, fileName: name, chunkCount: 0 };
  },
});

/** The basis for one policy, resolved and checked as in a run. */
export async function readAssumptions(
  { assumptions, valuationDate }: { assumptions: AssumptionsSpec; valuationDate?: string },
  policy: Policy,
  folder: string | undefined,
  warnings: string[],
  product?: Product,
): Promise<Assumptions> {
  const findings = new Findings();
  const scope = { valuationDate, sexes: [policy.sex] };
  const basis = await resolveAssumptions(assumptions, scope, filesIn(folder, warnings), findings);
  findings.faults.throwIfAny();
  for (const { fault, warning } of checkLives(policy, product, (key) => basis[key])) {
    if (fault) throw new InputError({ path: `policy.${fault.column}`, cause: fault.cause });
    if (warning) warnings.push(warning.text('the policy'));
  }
  for (const { text } of product ? unreadAssumptions(product, (key) => basis[key]) : [])
    warnings.push(text('the policy'));
  return createAssumptions(basis);
}
