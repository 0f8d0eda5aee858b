import { z } from 'zod';
import { InputError, suggestion } from '#errors';
import { POLICY_COLUMNS, readPolicyRow } from '#formats';
import type { Policy } from '#policy';
import { bookColumnsOf, type Product } from '#product';

const cell = z.union([z.number(), z.string().max(10_000), z.null()]).optional();
const cells = Object.fromEntries(POLICY_COLUMNS.map((column) => [column, cell]));

export const policySchema = z
  .strictObject({
    ...(cells as Record<(typeof POLICY_COLUMNS)[number], typeof cell>),
    accumulation_months: z.union([cell.unwrap(), z.array(z.number()).max(1440)]).optional(),
  })
  .describe('One row of an in-force file');

export const ownPolicySchema = z
  .record(z.string().max(200), policySchema.shape.accumulation_months)
  .describe("One row of an in-force file, with its product's columns");

const DATE_COLUMNS = ['birth_date', 'maturity_date', 'issue_date'] as const;
const ANY_DATE = '2000-01-01';

/** Goes through the portfolio reader, so that a row means here what it means in a file. */
export async function readPolicy(
  row: z.output<typeof ownPolicySchema>,
  valuationDate: string | undefined,
  product?: Product,
): Promise<{ policy: Policy; warnings: string[] }> {
  const known = [...POLICY_COLUMNS, ...(product?.columns.keys() ?? [])];
  const stranger = Object.keys(row).find((column) => !known.includes(column));
  if (stranger !== undefined)
    throw new InputError({
      path: `policy.${stranger}`,
      cause: `is not a known key${suggestion(stranger, known)}`,
    });
  const dated = DATE_COLUMNS.find((column) => row[column]);
  if (dated && !valuationDate)
    throw new InputError({ path: 'valuationDate', cause: `is required, because the policy has a ${dated}` });
  const required = { policy_id: 'policy', sex: '', age: '', term_months: '', account_value: '' };
  const texts = Object.entries({ ...required, ...row }).map(
    ([column, value]) => [column, [value ?? ''].flat().join(' ')] as const,
  );
  try {
    const { policy, warnings } = await readPolicyRow(
      'policy',
      Object.fromEntries(texts),
      valuationDate ?? ANY_DATE,
      product && [{ name: product.name, columns: bookColumnsOf(product) }],
    );
    return {
      policy,
      warnings: warnings.map((line) => line.replace(/^policy, row 2, column /, 'policy.')),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.faults.map(({ column, cause }) => ({ path: column ? `policy.${column}` : 'policy', cause })),
    );
  }
}
