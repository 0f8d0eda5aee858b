// A stress's `parameters` are by index or by product.
import { findName, InputError, suggestion } from '#errors';
import { mapValues } from '../common/records.js';
import { contractsOf } from '../products/basis.js';
import { figuresOf, parameterValue, tableOf, type ParameterFactors } from '../products/shocks.js';
import type { ShockBasis } from './basis.js';
import type { ShockSpec } from './schema.js';

type Changes = NonNullable<ShockSpec['parameters']>;

/** Takes out those of products. A name that is an index's too is the product's only if it has every parameter. */
export function splitParameters(
  basis: ShockBasis,
  changes: Changes = {},
): { ofIndices: Changes; factors?: ParameterFactors } {
  const contracts = contractsOf(basis);
  const products = [...new Set(contracts.map(({ product }) => product.name))];
  const indices = basis.exposures.map(({ name }) => name);
  const [ofIndices, factors]: [string, Record<string, number>][][] = [[], []];
  for (const [key, sizes] of Object.entries(changes)) {
    const name = products[findName(products, key)] as string | undefined;
    const own = contracts.filter(({ product }) => product.name === name);
    const known = [...new Set(own.flatMap(({ product }) => figuresOf(product)))];
    const stranger = Object.keys(sizes).find((parameter) => !known.includes(parameter));
    const path = `parameters.${key}`;
    if (findName(indices, key) >= 0 && (!name || stranger !== undefined)) ofIndices.push([key, sizes]);
    else if (!name) {
      const cause = `there is no index or product "${key}"${suggestion(key, [...indices, ...products])}`;
      throw new InputError({ path: 'parameters', cause });
    } else if (stranger !== undefined)
      throw new InputError({
        path,
        cause: `the product ${name} has no parameter "${stranger}"${suggestion(stranger, known)}`,
      });
    else {
      const idle = Object.keys(sizes).find(
        (each) =>
          sizes[each] &&
          own.every(
            (contract) =>
              !parameterValue(contract, each) && !tableOf(contract.product, each)?.values.some(Boolean),
          ),
      );
      if (idle) throw new InputError({ path, cause: `${idle} is 0, so no share of it changes anything` });
      if (Object.values(sizes).some(Boolean)) factors.push([name, mapValues(sizes, (size) => 1 + size)]);
    }
  }
  return {
    ofIndices: Object.fromEntries(ofIndices),
    factors: factors.length > 0 ? Object.fromEntries(factors) : undefined,
  };
}
