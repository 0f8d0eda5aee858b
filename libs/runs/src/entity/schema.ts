import { z } from 'zod';
import { filingFields } from '../capital/schema.js';
import { name } from '../schemas/fields.js';

const book = z.strictObject({
  name,
  run: name.describe("A capital or quarter run's id or, for the command, its specification's file"),
  exchangeRate: z
    .number()
    .gt(0)
    .max(1e6)
    .optional()
    .describe("What 1 of the book's currency is in the entity's"),
});

export const entitySpecSchema = z.strictObject({
  kind: z.literal('entity'),
  valuationDate: z.iso.date(),
  books: z.array(book).min(1).max(50),
  ...filingFields,
});

export type EntitySpec = z.infer<typeof entitySpecSchema>;
