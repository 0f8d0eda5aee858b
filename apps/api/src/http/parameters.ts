import { z } from 'zod';

/** A name or an id. */
export const plainText = z
  .string()
  .min(1)
  .max(1000)
  .regex(/^\P{Cc}*$/u, 'must not hold control characters');

export const pageQuery = z.strictObject({
  limit: z.coerce.number().int().min(1).max(10_000).default(100),
  cursor: z
    .string()
    .regex(/^\d{1,15}$/, 'must be the nextCursor of an earlier page')
    .optional(),
});
export type PageQuery = z.infer<typeof pageQuery>;

const moment = z.union(
  [z.iso.date(), z.iso.datetime({ offset: true })],
  'must be a date, or a date and time with its zone',
);

/** A date alone stands for the start of that day in UTC. */
export const startOfDay = moment.transform((text) => new Date(text));
/** A date alone stands for the end of that day in UTC. */
export const endOfDay = moment.transform((text) => new Date(text.includes('T') ? text : `${text}T24:00:00Z`));

/** A query holds only text, so an object comes as JSON. */
export const jsonText = <Schema extends z.ZodType>(schema: Schema, example: string) =>
  z
    .string()
    .transform((text, context): unknown => {
      try {
        return JSON.parse(text);
      } catch {
        context.addIssue({ code: 'custom', message: `must be JSON, such as ${example}` });
        return z.NEVER;
      }
    })
    .pipe(schema)
    .optional()
    .describe(`${schema.description}, as JSON: ${example}`);
