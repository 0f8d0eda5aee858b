// The column in which a projected book keeps what its other columns cannot say.
import { z } from 'zod';
import type { History, Policy } from '#policy';
import type { Fields } from '../fields.js';
import type { Column } from '../table/header.js';
import type { Contract } from './layout.js';

export const PROJECTED_STATE = 'projected_state';

/** JSON has no infinity, which a state may be. */
const figures = z.record(
  z.string(),
  z.union([z.number(), z.enum(['Infinity', '-Infinity']).transform(Number)]),
);

const stateSchema = z.strictObject({
  months: z.int().min(0).max(1200),
  product: z.int().min(0),
  state: figures,
  levels: figures,
  funds: z
    .array(z.strictObject({ fund: z.string(), allocation: z.number().min(0), fee: z.number().optional() }))
    .min(1),
});

export const stateCell = ({ product = 0, holdings }: Policy, { months, state, levels }: History): string =>
  JSON.stringify(
    { months, product, state, levels, funds: holdings.map(({ value: _value, ...terms }) => terms) },
    (_key, value: unknown) => (value === Infinity || value === -Infinity ? String(value) : value),
  );

function parse(text: string): z.infer<typeof stateSchema> | undefined {
  try {
    return stateSchema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}

export function withProjectedState(contract: Contract, f: Fields, column: Column | undefined): Contract {
  if (!column || !f.filled(column)) return contract;
  const given = parse(f.text(column));
  const refuse = (cause: string): Contract => (f.fault(column, cause), contract);
  if (!given) return refuse('this is not a state that a projection wrote; export the book again');
  const { months, product, state, levels, funds } = given;
  if (product !== (contract.product ?? 0))
    return refuse(
      `the row was projected under products[${product}], but now takes products[${contract.product ?? 0}]`,
    );
  const unknown = contract.holdings.find(
    (held) => held.value > 0 && !funds.some(({ fund }) => fund === held.fund),
  );
  if (unknown) return refuse(`the row was projected with no money in ${unknown.fund ?? 'account_value'}`);
  const holdings = funds.map((terms) => ({
    ...terms,
    value: contract.holdings.find(({ fund }) => fund === terms.fund)?.value ?? 0,
  }));
  return { ...contract, holdings, history: { months, earlier: months, state, levels } };
}
