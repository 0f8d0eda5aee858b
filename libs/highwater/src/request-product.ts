import { resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '#errors';
import { readProductFiles } from '#formats';
import { PRODUCT_LIMITS, productOf, shippedSource, STANDARD, type ProductSource } from '#product';
import type { Contract } from '#projection';
import { checkLevels, Findings, madeUpFigures, requireParameters, shippedProductName } from '#runs';

const parameters = z
  .record(z.string(), z.number())
  .optional()
  .describe("Figures that replace the product's own");

export const productSchema = z
  .union([
    z.strictObject({ name: shippedProductName, parameters }),
    z.strictObject({ file: z.string().min(1), parameters }),
    z.strictObject({
      text: z.string().max(PRODUCT_LIMITS.characters).describe("A product's YAML"),
      parameters,
    }),
  ])
  .describe('The shipped standard unless given');

type Given = z.output<typeof productSchema>;

/** The one index of a price's market. */
export const INDEX = 'equity';

async function sourceOf(
  given: Given,
  folder: string | undefined,
  warnings: string[],
): Promise<ProductSource> {
  if ('name' in given) return shippedSource(given.name);
  if ('text' in given) return { file: 'product.text', text: given.text };
  if (folder === undefined)
    throw new InputError({ path: 'product.file', cause: 'cannot name a file here; give "text" or "name"' });
  const read = await readProductFiles(resolve(folder, given.file), given.file);
  warnings.push(...read.warnings);
  return read.source;
}

/** Nothing for the shipped standard, which has formulas. Files are opened only if there is a `folder` to look in. */
export async function readContract(
  given: Given | undefined,
  folder: string | undefined,
  warnings: string[],
): Promise<Contract | undefined> {
  if (!given) return undefined;
  const product = productOf(await sourceOf(given, folder, warnings));
  const findings = new Findings();
  requireParameters(product, given.parameters ?? {}, 'product.parameters', findings);
  checkLevels(product, [INDEX], findings);
  findings.faults.throwIfAny();
  warnings.push(...madeUpFigures(product, Object.keys(given.parameters ?? {}), 'The request'));
  return 'name' in given && given.name === STANDARD ? undefined : { product, parameters: given.parameters };
}
