// The regime and the insurer, checked against each other.
import {
  regimeNamed,
  shockKeys,
  withOverrides,
  type Entity,
  type ParameterFile,
  type Regime,
  type Rules,
} from '#capital';
import { InputError, suggestion } from '#errors';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, InputReference } from '../common/inputs.js';
import { listOf } from '../common/wording.js';
import { readingAt, reference } from '../schemas/references.js';
import type { FilingSpec } from './schema.js';

export const filingInputs = ({ parameterFile }: Pick<FilingSpec, 'parameterFile'>): InputReference[] =>
  [reference('parameters', ['parameterFile'], parameterFile) ?? []].flat();

export async function resolveRegime(
  spec: FilingSpec,
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<Regime> {
  const { valuationDate } = spec;
  const named = regimeNamed(spec.regime);
  const { name, appliesFrom, appliesTo } = named;
  if (valuationDate < appliesFrom || (appliesTo !== undefined && valuationDate > appliesTo))
    findings.warnings.push(
      `The regime ${name} applies from ${appliesFrom}${appliesTo ? ` to ${appliesTo}` : ''}, but the valuation date is ${valuationDate}.`,
    );
  const file = await readingAt<ParameterFile>(catalogue, 'parameters', ['parameterFile'], spec.parameterFile);
  function withFile(): Regime {
    if (!file) return named;
    const { regime, parameters, sources = {} } = file.content;
    if (regime !== name) throw new InputError(`is for the regime ${regime}, but the run is under ${name}`);
    return withOverrides(named, parameters, (key) =>
      Object.hasOwn(sources, key) ? `${sources[key]} (${file.fileName})` : file.fileName,
    );
  }
  const filed = findings.check(withFile, { file: file?.fileName }) ?? named;
  return findings.check(() => withOverrides(filed, spec.parameters)) ?? filed;
}

function checkElsewhere({ elsewhere = [], currency }: Entity, rules: Rules, { faults }: Findings): void {
  const { market, life } = shockKeys(rules);
  const own = `currency.${currency ?? rules.regime.currency}.`;
  elsewhere.forEach(({ losses }, i) => {
    for (const [key, loss] of Object.entries(losses)) {
      const refuse = (cause: string): void =>
        faults.add({ path: `entity.elsewhere[${i}].losses.${key}`, cause });
      const other = key.replace(/(up|down)$/, (direction) => (direction === 'up' ? 'down' : 'up'));
      if (![...market, ...life].includes(key.replace(/^currency\.[A-Z]{3}\./, 'currency.CODE.')))
        refuse(`is not a shock of ${rules.regime.name}${suggestion(key, [...market, ...life])}`);
      else if (key.startsWith(own)) refuse('is the reporting currency');
      else if (life.includes(key) && loss < 0)
        refuse('must not be negative, since a life shock counts only where it hurts');
      else if (market.includes(other) || key.startsWith('currency.'))
        if (!Object.hasOwn(losses, other))
          refuse(`needs ${other} too, since gains offset losses before a direction is chosen`);
    }
  });
}

export function checkEntity(entity: Entity, rules: Rules, findings: Findings): void {
  const [{ regime }, { faults }] = [rules, findings];
  checkElsewhere(entity, rules, findings);
  const modules: readonly string[] = rules.structure.enteredModules;
  for (const key of Object.keys(entity.modules ?? {}))
    if (!modules.includes(key))
      faults.add({
        path: `entity.modules.${key}`,
        cause: `cannot be entered under ${regime.name}, which takes ${listOf(modules, 'and')}`,
      });
  const { symmetricAdjustment: given = 0, currency = regime.currency } = entity;
  const corridor = rules.number('equity.corridor');
  const path = 'entity.symmetricAdjustment';
  if (typeof given === 'object' && !rules.structure.adjustmentCategories)
    faults.add({ path, cause: `must be one number under ${regime.name}` });
  if ((typeof given === 'object' ? Object.values(given) : [given]).some((size) => Math.abs(size) > corridor))
    faults.add({ path, cause: `must be from ${-corridor} to ${corridor} under ${regime.name}` });
  if (currency !== regime.currency && regime.parameters['mcr.absoluteFloor'].status !== 'overridden')
    rules.require(
      'parameters.mcr.absoluteFloor',
      `the floor is set in ${regime.currency}, so give it in ${currency}`,
    );
}

/** What is taken for granted of the insurer as a whole. */
export function entityAssumptions(entity: Entity, rules: Rules): string[] {
  const { modules = {}, inRiskMargin = {}, lossAbsorption = {} } = entity;
  const whollyOwn = (['default', 'disability', 'revision'] as const).filter(
    (key) => modules[key] && inRiskMargin[key] === undefined,
  );
  const notes = [
    !entity.ownFunds &&
      'With no entity.ownFunds, own funds are only those that this book and its hedges create.',
    whollyOwn.length > 0 &&
      `With no entity.inRiskMargin, all of the entered ${listOf(whollyOwn, 'and')} charge is taken as this business's, and runs off with its policies in the risk margin.`,
    Boolean(lossAbsorption.deferredTaxes) &&
      !entity.tax &&
      'With no entity.tax, the entered loss absorption by deferred taxes is not held to its limits.',
    rules.has('mcr.expenseFloor') &&
      entity.operatingExpenses === undefined &&
      "With no entity.operatingExpenses, the MCR's floor rests on this book's expenses alone, and may be too low.",
    rules.structure.enteredModules.includes('realInterest') &&
      modules.realInterest === undefined &&
      'With no entity.modules.realInterest, real interest rates bear no charge.',
  ];
  return notes.filter((note) => note !== false);
}
