import { z } from 'zod';
import { InputError } from '#errors';
import { POLICY_COLUMNS, readPolicyRow } from '#formats';
import type { Policy } from '#policy';

const cell = z.union([z.number(), z.string().max(10_000), z.null()]).optional();
const cells = Object.fromEntries(POLICY_COLUMNS.map((column) => [column, cell]));

export const policySchema = z
  .strictObject({
    ...(cells as Record<(typeof POLICY_COLUMNS)[number], typeof cell>),
    accumulation_months: z.union([cell.unwrap(), z.array(z.number()).max(1440)]).optional(),
  })
  .describe('One row of an in-force file');

const DATE_COLUMNS = ['birth_date', 'maturity_date', 'issue_date'] as const;
const ANY_DATE = '2000-01-01';

/** Goes through the portfolio reader, so that a row means here what it means in a file. */
export async function readPolicy(
  row: z.output<typeof policySchema>,
  valuationDate: string | undefined,
): Promise<{ policy: Policy; warnings: string[] }> {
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
