import { NumericalError } from '#errors';
import type { Policy } from '#policy';

/** `scenario` counts from 0; users count from 1. */
export const notFinite = (policy: Policy, scenario: number): NumericalError =>
  new NumericalError(
    `policy ${JSON.stringify(policy.id)} has no finite value in scenario ${scenario + 1}: ` +
      "check the policy's amounts and the scenario's levels and deflators",
  );
