// Totals from the system that wrote the in-force file, which the book as it was read must match.
import { z } from 'zod';
import { findName, suggestion } from '#errors';
import { accountValue, termOf, type Policy } from '#policy';
import type { BookBasis } from '../book/basis.js';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue } from '../common/inputs.js';
import { policiesOf } from '../portfolio/basis.js';
import { contractsOf } from '../products/basis.js';
import { name } from '../schemas/fields.js';

export const controlsSpec = z
  .strictObject({
    policies: z.int().min(1).optional().describe('The number of rows'),
    policyCount: z.number().min(0).optional().describe('The sum of their counts'),
    accountValue: z.number().min(0).optional().describe('The sum of count × account'),
    columns: z.record(name, z.number()).optional().describe("The plain sum of a product's column"),
    tolerance: z.number().min(0).optional().describe('For amounts; 0.5 unless given'),
  })
  .describe('Control totals. A book that does not match them is refused');

export interface ControlTotal {
  name: string;
  stated: number;
  found: number;
}

const ROUNDING = 1e-12;

export async function checkControls(
  { columns = {}, tolerance = 0.5, ...totals }: z.infer<typeof controlsSpec>,
  book: BookBasis,
  catalogue: InputCatalogue,
  { faults }: Findings,
): Promise<ControlTotal[]> {
  const known = [
    ...new Set(
      contractsOf(book).flatMap(({ product }) =>
        [...product.columns.values()].filter(({ type }) => type === 'number').map((column) => column.name),
      ),
    ),
  ];
  const measures = {
    policies: () => 1,
    policyCount: ({ count }: Policy) => count,
    accountValue: (policy: Policy) => policy.count * accountValue(policy),
  };
  const controls: (ControlTotal & { allowed: number; of: (policy: Policy) => number })[] = (
    ['policies', 'policyCount', 'accountValue'] as const
  ).flatMap((key) => {
    const stated = totals[key];
    const allowed = key === 'accountValue' ? tolerance : 0;
    return stated === undefined ? [] : [{ name: key, stated, found: 0, allowed, of: measures[key] }];
  });
  for (const written of Object.keys(columns).sort()) {
    const column = known[findName(known, written)] as string | undefined;
    if (column === undefined)
      faults.add({
        path: 'controls.columns',
        cause: `no product has a column of numbers "${written}"${suggestion(written, known)}`,
      });
    else
      controls.push({
        name: `columns.${written}`,
        stated: columns[written],
        found: 0,
        allowed: tolerance,
        of: (policy: Policy) => Number(termOf(policy, column) ?? 0),
      });
  }
  for await (const policies of policiesOf(book.portfolio, catalogue))
    for (const policy of policies) for (const control of controls) control.found += control.of(policy);
  return controls.map(({ name, stated, found, allowed }) => {
    const shown = (figure: number): number => +figure.toPrecision(12);
    if (
      !(
        Math.abs(found - stated) <=
        allowed + ROUNDING * Math.abs(stated) * Math.sqrt(book.portfolio.policies)
      )
    )
      faults.add({
        path: `controls.${name}`,
        cause: `is ${stated}, but the book gives ${shown(found)}, which is ${+Math.abs(found - stated).toPrecision(9)} ${found > stated ? 'more' : 'less'}`,
      });
    return { name, stated, found };
  });
}
