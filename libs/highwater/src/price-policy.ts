import type { z } from 'zod';
import { InputError } from '#errors';
import { accountValue, guaranteeValueOf } from '#policy';
import {
  fairFee,
  type Formula,
  obstacleToFormula,
  PolicyFormula,
  type PresentValues,
  Pricer,
} from '#pricing';
import { assertFinite, type NamedFlows, type Totals, valuesOf } from '#runs';
import { readAssumptions } from './assumptions.js';
import { feeNamed } from './fee.js';
import { readPolicy } from './policy-row.js';
import { readContract } from './request-product.js';
import type { policyRequest, productRequest } from './request.js';
import { simulator, type Simulated } from './simulate-policy.js';

export interface PolicyResult extends Totals {
  /** The fair fee, if it was asked for. The totals are then those at this fee. */
  readonly riderFee?: number;
  readonly riderFeeStandardError?: number;
  /** The parameter or column whose fair value `riderFee` is, where the request names a product. */
  readonly solved?: string;
  /** Only from a simulation. */
  readonly flows?: NamedFlows;
  readonly method: Formula | 'simulation';
  readonly scenarios?: number;
  /** The same totals, where a run's result has them. */
  readonly totals: Totals;
  readonly warnings: string[];
}

const BASIS_POINT = 1e-4;

export async function pricePolicy(
  request: z.output<typeof policyRequest> | z.output<typeof productRequest>,
  folder?: string,
): Promise<PolicyResult> {
  const warnings: string[] = [];
  const given = await readContract('product' in request ? request.product : undefined, folder, warnings);
  const contract = given && { ...given, valuationDate: request.valuationDate };
  const { policy, warnings: ofRow } = await readPolicy(
    request.policy,
    request.valuationDate,
    contract?.product,
  );
  warnings.push(...ofRow);
  const assumptions = await readAssumptions(request, policy, folder, warnings, contract?.product);
  const pricer = new Pricer(request.model, request.market);
  const obstacle = contract
    ? `only the shipped product standard has formulas, and this is ${contract.product.name} of ${contract.product.file}`
    : obstacleToFormula(pricer, policy, assumptions);
  if (contract && request.method === 'formula')
    throw new InputError({ path: 'method', cause: obstacle ?? '' });
  const simulates = request.method === 'simulation' || (request.method === 'auto' && obstacle !== undefined);
  const { deathBenefit = 'month-end', fees = 'projection' } = request.conventions ?? {};
  if (simulates && (deathBenefit !== 'month-end' || fees !== 'projection')) {
    const why = obstacle ? `, and this policy is simulated because ${obstacle}` : '';
    throw new InputError({
      path: 'conventions',
      cause: `a simulation has only those of the projection${why}`,
    });
  }

  const formula = simulates ? undefined : new PolicyFormula(pricer, policy, assumptions, request.conventions);
  const simulate = simulates
    ? simulator(policy.termMonths, assumptions, pricer, request.scenarios)
    : undefined;
  const atFee = request.solve ? feeNamed(request.solve, policy, contract) : undefined;
  const valueAt = (fee: number): PresentValues & Partial<Simulated> =>
    simulate?.(...(atFee?.(fee) ?? [policy, contract])) ?? (formula as PolicyFormula).presentValues(fee);
  const net = (fee: number): number => guaranteeValueOf(valueAt(fee));
  const riderFee = atFee ? fairFee(net) : policy.riderFee;
  const { standardError = 0, flows: namedFlows, ...flows } = valueAt(riderFee);
  const account = policy.count * accountValue(policy);
  const totals = {
    policies: 1,
    policyCount: policy.count,
    accountValue: account,
    ...valuesOf(flows, account),
    standardError,
  };
  assertFinite(totals, 'the policy');

  // The delta method: the value's error, over its slope in the fee.
  const feeError = (): number =>
    standardError &&
    (standardError * BASIS_POINT) / Math.abs(net(riderFee + BASIS_POINT) - totals.guaranteeValue);
  return {
    ...(atFee && { riderFee, riderFeeStandardError: feeError(), ...(contract && { solved: request.solve }) }),
    ...totals,
    ...(formula ? { method: formula.method } : { method: 'simulation', scenarios: request.scenarios.count }),
    totals,
    ...(namedFlows && { flows: namedFlows }),
    warnings,
  };
}
