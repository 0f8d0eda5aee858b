// Assumptions, a market and products that a specification takes from another file, or from a named basis.
import { z } from 'zod';
import { FaultList } from '#errors';
import { keyOf } from '../common/records.js';
import { bookAssumptionsSpec } from './assumptions-spec.js';
import { fileName, name } from './fields.js';
import { marketSpec } from './market-spec.js';
import { productsSpec } from './products-spec.js';
import { isObject } from './schema-shape.js';
import { validate } from './validate.js';

export const BASIS_SECTIONS = ['assumptions', 'market', 'products'] as const;
export type BasisSection = (typeof BASIS_SECTIONS)[number];
export type BasisSections = Partial<Record<BasisSection, unknown>>;

export const sharedBasisSchema = z
  .strictObject({ assumptions: bookAssumptionsSpec, market: marketSpec, products: productsSpec })
  .partial()
  .refine((sections) => Object.keys(sections).length > 0, 'must have assumptions, market or products');

const use = z
  .strictObject({
    file: fileName.optional(),
    name: name.optional().describe('Of a basis that has been added to this installation'),
    version: z
      .int()
      .min(1)
      .max(1e9)
      .optional()
      .describe('The newest that is approved unless given, or else the newest'),
    take: z.array(z.enum(BASIS_SECTIONS)).min(1).optional().describe('All that it has unless given'),
  })
  .refine((given) => given.file !== undefined || given.name !== undefined, 'needs a file or a name');

export type BasisUse = z.infer<typeof use>;

export const basisSpec = z
  .union([
    fileName,
    use,
    z
      .array(z.union([fileName, use]))
      .min(1)
      .max(BASIS_SECTIONS.length),
  ])
  .describe('Where the assumptions, market or products come from. Those keys may then be left out');

/** The bases that a document names, before the rest of it can be checked. */
export function basesNamedIn(document: unknown, file?: string): BasisUse[] {
  if (!isObject(document) || document.basis === undefined) return [];
  const { basis } = validate(z.object({ basis: basisSpec }), { basis: document.basis }, file);
  return [basis].flat().map((each) => (typeof each === 'string' ? { file: each } : each));
}

/**
 * The document with its bases' sections in it, and with `take` saying which gave each. It may repeat a section, as a
 * stored specification does, but not give another: that would pass for the basis.
 */
export function withSections(
  document: object,
  bases: readonly { use: BasisUse; sections: BasisSections }[],
  file?: string,
): object {
  const faults = new FaultList(file);
  const whole: Record<string, unknown> = { ...document };
  const taken = new Set<string>();
  whole.basis = bases.map(({ use, sections }, i) => {
    const { take = BASIS_SECTIONS.filter((section) => sections[section] !== undefined) } = use;
    for (const section of take) {
      const path = `basis[${i}]`;
      if (sections[section] === undefined) faults.add({ path, cause: `has no ${section} to take` });
      else if (taken.has(section))
        faults.add({ path, cause: `gives ${section}, as an earlier basis does; choose with take` });
      else if (whole[section] !== undefined && keyOf(whole[section]) !== keyOf(sections[section]))
        faults.add({ path: section, cause: `is also in ${path}; leave it out here, or choose with take` });
      taken.add(section);
      whole[section] = sections[section];
    }
    return { ...use, take };
  });
  faults.throwIfAny();
  return whole;
}
