import { z } from 'zod';
import { SHIPPED_PRODUCTS } from '#product';
import { whereSpec } from './assumptions-spec.js';
import { fileName, name } from './fields.js';
import { fileFields, fileOptions } from './file-options.js';

const use = {
  where: whereSpec.optional(),
  parameters: z.record(name, z.number()).optional().describe("Figures that replace the product's own"),
};

export const shippedProductName = z.enum(SHIPPED_PRODUCTS).describe('One that Highwater ships');

const product = z.union([
  z.strictObject({
    file: fileName,
    encoding: fileOptions.encoding,
    tables: z
      .record(name, z.union([fileName, z.strictObject(fileFields)]))
      .optional()
      .describe('The file of each table that names one. The command fills these in from the product'),
    ...use,
  }),
  z.strictObject({ name: shippedProductName, ...use }),
]);

export const productsSpec = z
  .array(product)
  .min(1)
  .max(200)
  .describe('A policy takes the first whose "where" it meets. Without this, every policy takes standard');

export type ProductsSpec = z.infer<typeof productsSpec>;
