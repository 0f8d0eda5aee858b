import { InputError } from '#errors';
import type { ScenarioSet } from '#market';

/** Reading past a path's end would take the next scenario's months for its own. */
export function checkHorizon(scenarios: ScenarioSet, count: number, months: number): void {
  if (scenarios.count < count) {
    throw new InputError(`the projection needs ${count} scenarios, but the set has ${scenarios.count}`);
  }
  if (scenarios.months < months) {
    throw new InputError(`the projection needs ${months} months, but the scenarios have ${scenarios.months}`);
  }
}
