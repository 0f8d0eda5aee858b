// What a regime needs to know of each index, position and counterparty.
import { isDerivative, labelOfRisk, type Counterparty, type CreditQuality, type Rules } from '#capital';
import { findName, suggestion, type Fault } from '#errors';
import type { Findings } from '../common/findings.js';
import { listOf } from '../common/wording.js';
import type { StressBasis } from '../shocks/basis.js';
import type { PlacedPosition } from '../shocks/positions.js';
import { isExposed, type CapitalBasis } from './basis.js';
import type { CapitalSpec } from './schema.js';

const stepsOf = ({ structure }: Rules): string =>
  `a step up to ${structure.creditSteps}, "unrated" or "government"`;

function checkCredit(
  { creditQuality, spreadFactor }: { creditQuality?: CreditQuality; spreadFactor?: number },
  placeOf: (key: string) => Omit<Fault, 'cause'>,
  rules: Rules,
  { faults }: Findings,
): void {
  const { structure, regime } = rules;
  if (typeof creditQuality === 'number' && creditQuality > structure.creditSteps)
    faults.add({ ...placeOf('creditQuality'), cause: `must be ${stepsOf(rules)} under ${regime.name}` });
  if (spreadFactor !== undefined && structure.defaultRisk === 'module')
    faults.add({ ...placeOf('spreadFactor'), cause: `has no place under ${regime.name}` });
}

/** Gives each index what the regime needs to know of it, or asks for it. */
export function classify(
  basis: StressBasis,
  rules: Rules,
  currency: string,
  assumed: string[],
  findings: Findings,
) {
  const { faults } = findings;
  const { equityTypes: types, usualEquityType, equityTypeRequired } = rules.structure;
  const choices = listOf(
    types.map((type) => `"${type}"`),
    'or',
  );
  const untyped: string[] = [];
  const exposures = basis.exposures.map((given) => {
    const index = { ...given, currency: given.currency === currency ? undefined : given.currency };
    const path = `exposures.${index.name}`;
    if (index.equityType && !types.includes(index.equityType))
      faults.add({ path: `${path}.equityType`, cause: `must be ${choices} under ${rules.regime.name}` });
    checkCredit(index, (key) => ({ path: `${path}.${key}` }), rules, findings);
    if (!isExposed(basis, index)) return index;
    if (index.class === 'bond' && index.duration === undefined)
      rules.require(`${path}.duration`, 'the interest and spread shocks move a bond index by its duration');
    if (index.class === 'bond' && index.creditQuality === undefined)
      rules.require(`${path}.creditQuality`, `give ${stepsOf(rules)}`);
    if (index.class !== 'equity' || index.equityType) return index;
    if (equityTypeRequired) rules.require(`${path}.equityType`, `give ${choices}`);
    else untyped.push(index.name);
    // Where the run is refused, the type only lets the rehearsal find the other missing inputs.
    return { ...index, equityType: usualEquityType };
  });
  if (untyped.length > 0)
    assumed.push(
      `With no equityType in exposures, ${labelOfRisk(usualEquityType).toLowerCase()} equity is assumed for ${listOf(untyped, 'and')}.`,
    );
  return exposures;
}

/** The counterparties, and the positions and treaties with their names spelt as those are. */
export function resolveCounterparties(
  { counterparties: given = {} }: Pick<CapitalSpec, 'counterparties'>,
  { hedges, reinsurance }: StressBasis,
  { positions, currency }: { positions: readonly PlacedPosition[]; currency: string },
  rules: Rules,
  findings: Findings,
): Pick<CapitalBasis, 'counterparties' | 'hedges' | 'reinsurance'> {
  const names = Object.keys(given).sort();
  const counterparties = names.map((name): Counterparty => ({ ...given[name], name }));
  for (const party of counterparties)
    checkCredit(party, (key) => ({ path: `counterparties.${party.name}.${key}` }), rules, findings);
  const used = new Set<string>();
  function spelt(name: string, place: Omit<Fault, 'cause'>): string {
    const found = names[findName(names, name)] as string | undefined;
    if (!found)
      findings.faults.add({ ...place, cause: `counterparties has no "${name}"${suggestion(name, names)}` });
    used.add(found ?? name);
    return found ?? name;
  }
  const resolved = {
    counterparties,
    hedges: hedges.map((hedge, i) => {
      const { placeOf } = positions[i];
      const refuse = (key: string, cause: string): void => findings.faults.add({ ...placeOf(key), cause });
      if (hedge.type === 'bond') checkCredit(hedge, placeOf, rules, findings);
      if (hedge.type === 'bond' && hedge.creditQuality === undefined)
        refuse('creditQuality', `is required: give ${stepsOf(rules)}`);
      if (hedge.type === 'currency-forward' && hedge.currency === currency)
        refuse('currency', 'is the reporting currency');
      if (hedge.type === 'cash' && hedge.counterparty === undefined)
        refuse('counterparty', 'is required: cash bears the default of its bank');
      if (hedge.counterparty !== undefined && !isDerivative(hedge) && hedge.type !== 'cash')
        refuse('counterparty', `is for derivatives and cash, and not for a ${hedge.type}`);
      const own =
        hedge.type === 'cash' && hedge.currency === currency ? { ...hedge, currency: undefined } : hedge;
      return hedge.counterparty === undefined
        ? own
        : { ...own, counterparty: spelt(hedge.counterparty, placeOf('counterparty')) };
    }),
    reinsurance: reinsurance?.map((treaty, i) => ({
      ...treaty,
      reinsurer: spelt(treaty.reinsurer, { path: `reinsurance[${i}].reinsurer` }),
    })),
  };
  const idle = names.filter((name) => !used.has(name));
  if (idle.length > 0)
    findings.warnings.push(`No position or treaty is with ${listOf(idle, 'or')}, of counterparties.`);
  return resolved;
}
