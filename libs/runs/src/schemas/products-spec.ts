import { z } from 'zod';
import { MAX_TERM_MONTHS } from '#policy';
import { PRODUCT_LIMITS, SHIPPED_PRODUCTS } from '#product';
import { whereSpec } from './assumptions-spec.js';
import { fileName, name } from './fields.js';
import { fileFields, fileOptions } from './file-options.js';

const keys = {
  by: z.array(name).min(1).max(PRODUCT_LIMITS.tableKeys).optional().describe('What it is looked up by'),
  interpolate: z.boolean().optional().describe('Between the values of the last key of "by"'),
};

const table = z.union([
  fileName,
  z.strictObject({ ...fileFields, ...keys }),
  z.strictObject({ values: z.record(z.string(), z.unknown()), ...keys }),
]);

const leavesOut = z.enum(['premiums', 'all']);
const boundary = z.union([
  z.strictObject({
    leavesOut,
    months: z.int().min(0).max(MAX_TERM_MONTHS).describe('From the valuation date'),
  }),
  z.strictObject({
    leavesOut,
    reviewYears: z.int().min(1).max(120).describe('At the next anniversary that is a multiple of these'),
  }),
]);

const use = {
  where: whereSpec.optional(),
  parameters: z.record(name, z.number()).optional().describe("Figures that replace the product's own"),
  tables: z
    .record(name, table)
    .optional()
    .describe(
      'Tables in the place of its own, of a parameter, of an election, or of lapse, expense or mortality_multiplier',
    ),
  boundary: boundary.optional().describe('The contract boundary'),
};

export const shippedProductName = z.enum(SHIPPED_PRODUCTS).describe('One that Highwater ships');

const product = z.union([
  z.strictObject({ file: fileName, encoding: fileOptions.encoding, ...use }),
  z.strictObject({ name: shippedProductName, ...use }),
]);

export const productsSpec = z
  .array(product)
  .min(1)
  .max(200)
  .describe('A policy takes the first whose "where" it meets. Without this, every policy takes standard');

export type ProductsSpec = z.infer<typeof productsSpec>;
