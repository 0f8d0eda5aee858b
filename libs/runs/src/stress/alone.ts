import { findName, InputError, suggestion } from '#errors';
import type { StressResult } from '../shocks/figures.js';
import { stressSchema, type StressSpec } from './schema.js';

/** They add work, and change no stress's loss. */
const LEFT_OUT = ['grid', 'reverse', 'greeks', 'cashFlows'];

/** The specification that values one of a run's stresses alone, which keeps it by policy. */
export function stressAlone(spec: object, stresses: readonly StressResult[], name: string): object {
  const names = stresses.map((stress) => stress.name);
  const place = findName(names, name);
  if (place < 0)
    throw new InputError({ path: 'name', cause: `the run has no such stress${suggestion(name, names)}` });
  const kept = Object.entries(spec).filter(([key]) => key in stressSchema.shape && !LEFT_OUT.includes(key));
  // The named ones come first, and then the grid.
  const stress = (spec as StressSpec).stresses?.at(place) ?? { name: names[place], ...stresses[place].shock };
  return { ...Object.fromEntries(kept), kind: 'stress', stresses: [stress] };
}
