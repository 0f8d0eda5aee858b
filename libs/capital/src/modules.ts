// From the loss under each shock to the basic SCR.
import { NumericalError } from '#errors';
import type { Entity } from './entity.js';
import { mergeCorrelations, type Correlations, type Rules } from './regimes/index.js';

/** The loss of own funds by shock; negative for a gain, and absent for a risk that the book does not run. */
export type Losses = Readonly<Partial<Record<string, number>>>;
type Entered = NonNullable<Entity['modules']>;

/** A module, with the parts that it is made of. */
export interface Charge {
  readonly key: string;
  readonly value: number;
  readonly parts?: readonly Charge[];
  /** The user gave the figure. */
  readonly entered?: boolean;
}

/** √(Σᵢⱼ ρᵢⱼ·xᵢ·xⱼ) */
export function aggregate(charges: readonly Charge[], correlations: Correlations): number {
  let variance = 0;
  for (const a of charges)
    for (const b of charges) {
      const rho = a === b ? 1 : (correlations[`${a.key}:${b.key}`] ?? correlations[`${b.key}:${a.key}`] ?? 0);
      variance += rho * a.value * b.value;
    }
  if (variance < 0)
    throw new NumericalError(
      `the correlations of ${charges.map(({ key }) => key).join(', ')} give a negative variance`,
    );
  return Math.sqrt(variance);
}

const chargeFor = (losses: Losses, key: string, name = key): Charge => ({
  key: name,
  value: Math.max(0, losses[key] ?? 0),
});

const worstOf = (key: string, parts: Charge[]): Charge => ({
  key,
  value: Math.max(...parts.map(({ value }) => value)),
  parts,
});

const joined = (key: string, parts: Charge[], correlations: Correlations): Charge => ({
  key,
  value: aggregate(parts, correlations),
  parts,
});

const enteredOf = (entered: Entered, ...keys: (keyof Entered)[]): Charge[] =>
  keys.flatMap((key) => (entered[key] ? [{ key, value: entered[key], entered: true }] : []));

const directions = (losses: Losses, key: string, name = key): Charge =>
  worstOf(name, [chargeFor(losses, `${key}.up`, 'up'), chargeFor(losses, `${key}.down`, 'down')]);

const riseBinds = ({ parts = [] }: Charge): boolean => parts[0].value > parts[1].value;

/** Joins a charge to the one for its volatility, where the regime has one. */
function withVolatility(rules: Rules, losses: Losses, key: string, charge: Charge, name: string): Charge {
  if (losses[`${key}.volatility`] === undefined) return { ...charge, key };
  const parts = [{ ...charge, key: name }, chargeFor(losses, `${key}.volatility`, 'volatility')];
  return joined(key, parts, { [`${name}:volatility`]: rules.number(`${key}.volatilityCorrelation`) });
}

/** The charge, and its row in the market's correlations. */
function currencyCharge(rules: Rules, losses: Losses): [Charge, string] {
  const currencies = Object.keys(losses)
    .flatMap((key) => /^currency\.(\w+)\.up$/.exec(key)?.[1] ?? [])
    .sort()
    .map((code) => directions(losses, `currency.${code}`, code));
  const charge = { key: 'currency', value: currencies.reduce((sum, { value }) => sum + value, 0) };
  if (rules.structure.currencies === 'each') return [{ ...charge, parts: currencies }, 'currency'];
  // The matrix has a row for each direction, of which only the binding one enters.
  const all = currencies.at(0);
  return [{ ...charge, parts: all?.parts }, all && riseBinds(all) ? 'currencyUp' : 'currencyDown'];
}

/** `credit` is the charge for default, where the regime has it within market risk. */
export function marketCharge(rules: Rules, losses: Losses, entered: Entered = {}, credit?: Charge): Charge {
  const nominal = directions(losses, 'interest', 'nominal');
  const curve = entered.realInterest
    ? joined('curve', [nominal, ...enteredOf(entered, 'realInterest')], {
        'nominal:realInterest': rules.number('interest.realCorrelation'),
      })
    : nominal;
  const types = rules.structure.equityTypes
    .filter((type) => losses[`equity.${type}`] !== undefined)
    .map((type) => chargeFor(losses, `equity.${type}`, type));
  const prices = joined('prices', types, rules.correlations('equity.correlation'));
  const [currency, row] = currencyCharge(rules, losses);
  const parts = [
    withVolatility(rules, losses, 'interest', curve, 'curve'),
    withVolatility(rules, losses, 'equity', prices, 'prices'),
    chargeFor(losses, 'property'),
    credit
      ? joined('spread', [chargeFor(losses, 'spread', 'spreads'), credit], { 'spreads:default': 1 })
      : chargeFor(losses, 'spread'),
    currency,
    ...enteredOf(entered, 'concentration', 'illiquidityPremium'),
  ];
  const correlations = mergeCorrelations(
    rules.correlations('market.correlation'),
    riseBinds(nominal) ? {} : rules.correlations('market.correlation.ratesDown'),
  );
  const rows = parts.map((part) => (part === currency ? { ...part, key: row } : part));
  return { key: 'market', value: aggregate(rows, correlations), parts };
}

function lapseCharge(rules: Rules, losses: Losses): Charge {
  const mass = chargeFor(losses, 'lapse.mass', 'mass');
  if (rules.structure.lapse === 'worst')
    return worstOf('lapse', [...(directions(losses, 'lapse').parts ?? []), mass]);
  rules.follow('lapse.formula');
  const level = chargeFor(losses, 'lapse.level', 'level');
  const remaining = { ...level, value: level.value * (1 - rules.number('lapse.mass') / 2) };
  return {
    key: 'lapse',
    value: Math.max(level.value, aggregate([mass, remaining], {})),
    parts: [level, mass],
  };
}

export function lifeCharge(rules: Rules, losses: Losses, entered: Entered = {}): Charge {
  const parts = [
    chargeFor(losses, 'mortality'),
    chargeFor(losses, 'longevity'),
    lapseCharge(rules, losses),
    chargeFor(losses, 'expense'),
    chargeFor(losses, 'catastrophe'),
    ...enteredOf(entered, 'disability', 'revision'),
  ];
  const key = 'life.correlation.disability';
  const disability = entered.disability && rules.has(key) ? rules.correlations(key) : {};
  return joined('life', parts, mergeCorrelations(rules.correlations('life.correlation'), disability));
}

/** `credit` is the whole charge for default, with any that is entered. Intangible assets get no diversification. */
export function basicScr(rules: Rules, losses: Losses, entered: Entered = {}, credit?: Charge): Charge {
  const charged = credit?.value ? credit : undefined;
  const isApart = rules.structure.defaultRisk === 'module';
  const modules = [
    marketCharge(rules, losses, entered, isApart ? undefined : charged),
    ...(charged && isApart ? [charged] : []),
    lifeCharge(rules, losses, entered),
    ...enteredOf(entered, 'health', 'nonLife'),
  ];
  return {
    key: 'bscr',
    value: aggregate(modules, rules.correlations('bscr.correlation')) + (entered.intangibles ?? 0),
    parts: [...modules, ...enteredOf(entered, 'intangibles')],
  };
}

/** By how much the market and life charges would be higher without these gains. */
export function mitigationOf(rules: Rules, losses: Losses): (gains: Losses) => number {
  const chargesOf = (some: Losses): number => marketCharge(rules, some).value + lifeCharge(rules, some).value;
  const [withAll, entries] = [chargesOf(losses), Object.entries(losses)];
  return (gains) =>
    chargesOf(Object.fromEntries(entries.map(([key, loss = 0]) => [key, loss + (gains[key] ?? 0)]))) -
    withAll;
}
