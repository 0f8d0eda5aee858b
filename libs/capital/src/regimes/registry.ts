import { InputError, suggestion } from '#errors';
import type { Regime } from './regime.js';
import { SAM } from './sam.js';
import { SOLVENCY2, SOLVENCY2_2027 } from './solvency2.js';
import { SOLVENCY_UK } from './united-kingdom.js';
import type { Structure } from './structure.js';

export const REGIMES: readonly Regime[] = [SOLVENCY2, SOLVENCY2_2027, SOLVENCY_UK, SAM];
export const REGIME_NAMES = REGIMES.map(({ name }) => name);

export function regimeNamed(name: string): Regime {
  const regime = REGIMES.find((known) => known.name === name);
  if (regime) return regime;
  throw new InputError(`there is no regime "${name}"${suggestion(name, REGIME_NAMES)}`);
}

/** A result keeps only its regime's name, and the first release stored bases with no structure. */
export const structureOf = (regime: Pick<Regime, 'name'> & Partial<Regime>): Structure =>
  regime.structure ?? regimeNamed(regime.name).structure;

export type RegimeSummary = ReturnType<typeof summaryOf>;

export function summaryOf({ parameters, structure: _structure, ...regime }: Regime) {
  const count = (status: string): number =>
    Object.values(parameters).filter((each) => each.status === status).length;
  const counts = {
    confirmed: count('confirmed'),
    unconfirmed: count('unconfirmed'),
    missing: count('missing'),
  };
  return { ...regime, counts };
}
