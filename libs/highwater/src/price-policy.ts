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
import { assertFinite, type Totals, valuesOf } from '#runs';
import { readAssumptions } from './assumptions.js';
import { readPolicy } from './policy-row.js';
import type { policyRequest } from './request.js';
import { simulatePolicy } from './simulate-policy.js';

export interface PolicyResult extends Totals {
  /** The fair fee, if it was asked for. The totals are then those at this fee. */
  readonly riderFee?: number;
  readonly riderFeeStandardError?: number;
  readonly method: Formula | 'simulation';
  readonly scenarios?: number;
  /** The same totals, where a run's result has them. */
  readonly totals: Totals;
  readonly warnings: string[];
}

const BASIS_POINT = 1e-4;

export async function pricePolicy(
  request: z.output<typeof policyRequest>,
  folder?: string,
): Promise<PolicyResult> {
  const { policy, warnings } = await readPolicy(request.policy, request.valuationDate);
  const assumptions = await readAssumptions(request, policy, folder, warnings);
  const pricer = new Pricer(request.model, request.market);
  const obstacle = obstacleToFormula(pricer, policy, assumptions);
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
  const valueAt: (riderFee: number) => PresentValues & { standardError?: number } = formula
    ? (riderFee) => formula.presentValues(riderFee)
    : simulatePolicy(policy, assumptions, pricer, request.scenarios);
  const net = (riderFee: number): number => guaranteeValueOf(valueAt(riderFee));
  const riderFee = request.solve ? fairFee(net) : policy.riderFee;
  const { standardError = 0, ...flows } = valueAt(riderFee);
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
    ...(request.solve && { riderFee, riderFeeStandardError: feeError() }),
    ...totals,
    ...(formula ? { method: formula.method } : { method: 'simulation', scenarios: request.scenarios.count }),
    totals,
    warnings,
  };
}
