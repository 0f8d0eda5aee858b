import { InputError, suggestion } from '#errors';
import type { Policy } from '#policy';
import type { Contract } from '#projection';

/** A policy and its contract, as a function of the figure that is solved for. */
export type AtFee = (fee: number) => [policy: Policy, contract?: Contract];

/** `contract` is undefined for the shipped standard. */
export function feeNamed(name: string, policy: Policy, contract: Contract | undefined): AtFee {
  const refuse = (cause: string): never => {
    throw new InputError({ path: 'solve', cause });
  };
  if (!contract)
    return name === 'riderFee' || name === 'rider_fee'
      ? (riderFee) => [{ ...policy, riderFee }]
      : refuse(`must be "riderFee" for the product standard, not "${name}"`);
  const { product, parameters } = contract;
  const columns = [...product.columns.values()]
    .filter(({ type }) => type === 'number')
    .map((column) => column.name);
  const own =
    name === 'riderFee' && !product.parameters.has(name) && !columns.includes(name) ? 'rider_fee' : name;
  if (product.unread.includes(own)) refuse(`no formula of the product ${product.name} reads ${own}`);
  if (product.parameters.has(own))
    return (fee) => [policy, { ...contract, parameters: { ...parameters, [own]: fee } }];
  if (columns.includes(own))
    return (fee) => [{ ...policy, terms: { ...policy.terms, [own]: fee } }, contract];
  const known = [...product.parameters.keys(), ...columns];
  return refuse(
    `the product ${product.name} has no parameter or column of numbers "${name}"${suggestion(name, known)}`,
  );
}
