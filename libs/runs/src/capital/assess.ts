import {
  addShock,
  countedShocks,
  deferredTaxOf,
  diversificationOf,
  labelOfRisk,
  lossesOf,
  minimumRequirement,
  noShock,
  ownFundsOf,
  partOf,
  plus,
  riskMarginOf,
  solvencyRequirement,
  treeOf,
  type Charge,
  type CreditExposure,
  type Losses,
  type Rules,
  type ShockMeasure,
} from '#capital';
import { sum } from '../shocks/figures.js';
import type { Filing } from './basis.js';
import type { BookMeasures, Capital, ModuleResult, ShockResult } from './figures.js';

const valueOf = (charge: Charge | undefined, key: string): number => partOf(charge, key)?.value ?? 0;

const moduleOf = (charge: Charge, entered: readonly string[]): ModuleResult => ({
  ...Object.fromEntries(entered.map((key) => [key, 0])),
  ...Object.fromEntries((charge.parts ?? []).map(({ key, value }) => [key, value])),
  diversification: diversificationOf(charge),
  total: charge.value,
});

const effectiveness = (hedged: number, unhedged: number): number | null =>
  unhedged > 0 ? 1 - hedged / unhedged : null;

const labelOf = (key: string): string =>
  key
    .split('.')
    .filter((part) => part !== 'all')
    .map(labelOfRisk)
    .map((word, i) => (i > 0 && /^[A-Z][a-z]+( [a-z\d]+)?$/.test(word) ? word.toLowerCase() : word))
    .join(', ');

const NON_LIFE =
  'entity.modules.nonLife joins the basic SCR, but operational risk and the linear MCR leave non-life business out, and the templates are not those of a composite.';

const recoverableIn = ({ ceded }: ShockMeasure): number => sum(ceded.map(({ amount }) => amount));

function resultOf(shock: ShockMeasure, isReinsured: boolean): ShockResult {
  const { key, policies, assets, liabilities, liabilityChange, loss, standardError } = shock;
  const netChange = liabilityChange - recoverableIn(shock);
  return {
    key,
    label: labelOf(key),
    policies,
    assets: { before: assets, after: assets + (netChange - loss) },
    liabilities: { before: liabilities, after: liabilities + netChange },
    loss,
    ...(isReinsured && { recoverable: recoverableIn(shock) }),
    standardError,
  };
}

/** The lapse shocks stand together, and the life shocks last. */
function inOrder(shocks: readonly ShockMeasure[]): ShockMeasure[] {
  const life = [
    'mortality',
    'longevity',
    'lapse.up',
    'lapse.down',
    'lapse.mass',
    'lapse.level',
    'expense',
    'catastrophe',
  ];
  return shocks.toSorted((a, b) => life.indexOf(a.key) - life.indexOf(b.key));
}

/** Business that is modelled elsewhere adds its losses shock by shock. */
function withElsewhere({ entity }: Filing, shocks: readonly ShockMeasure[]): ShockMeasure[] {
  const losses = (entity.elsewhere ?? []).reduce<Losses>((all, business) => plus(all, business.losses), {});
  const keys = [...new Set([...shocks.map(({ key }) => key), ...Object.keys(losses).sort()])];
  return keys.map((key) => {
    const [own, loss] = [shocks.find((shock) => shock.key === key) ?? noShock(key), losses[key] ?? 0];
    return addShock(own, { ...noShock(key), loss, liabilityChange: loss });
  });
}

/** From the measures of a book, or of several, to every capital figure. */
export function assess(
  filing: Filing,
  rules: Rules,
  measures: BookMeasures,
): { capital: Capital; warnings: string[] } {
  const { entity, regime } = filing;
  const { book, counterparties, future, treaties } = measures;
  const shocks = inOrder(
    withElsewhere(filing, countedShocks(measures.shocks, rules.structure.lapse === 'combined')),
  );
  const losses = lossesOf(shocks);
  const { riskMargin, runOff } = riskMarginOf(rules, entity, counterparties, future);
  const tax = entity.tax && deferredTaxOf(entity.tax, book, riskMargin);
  const requirement = (changes: Losses, keeps: (exposure: CreditExposure) => boolean = () => true) =>
    solvencyRequirement(rules, entity, {
      book,
      losses: { ...losses, ...changes },
      credit: { ...measures, exposures: measures.exposures.filter(keeps) },
      tax,
    });
  const { scr, bscr, credit, names, operational, absorption } = requirement({});
  const [market, life] = [partOf(bscr, 'market') as Charge, partOf(bscr, 'life') as Charge];
  const minimum = minimumRequirement(rules, entity, book, scr.value);
  const ownFunds = ownFundsOf(rules, entity, book, {
    riskMargin,
    scr: scr.value,
    mcr: minimum.mcr,
    deferredTax: tax?.liability ?? 0,
  });
  const entered = (...keys: string[]) => rules.structure.enteredModules.filter((key) => keys.includes(key));

  function hedging(): Capital['hedging'] {
    const without = requirement(
      lossesOf(shocks, ({ loss, hedgeGain }) => loss + hedgeGain),
      ({ kind }) => kind === 'cash' || kind === 'reinsurance',
    );
    const marketWithout = valueOf(without.bscr, 'market');
    return {
      scrWithout: without.scr.value,
      marketWithout,
      effectiveness: effectiveness(scr.value, without.scr.value),
      marketEffectiveness: effectiveness(market.value, marketWithout),
    };
  }
  const reinsurance = (): Capital['reinsurance'] => ({
    gross: book.bestEstimate,
    recoverable: book.recoverables,
    net: book.bestEstimate - book.recoverables,
    scrWithout: requirement(
      lossesOf(shocks, (shock) => shock.loss + recoverableIn(shock)),
      ({ kind }) => kind !== 'reinsurance',
    ).scr.value,
  });

  const capital: Capital = {
    regime: { name: regime.name, title: regime.title, family: regime.family, version: regime.version },
    entity: entity.name ?? null,
    currency: entity.currency ?? regime.currency,
    market: moduleOf(market, entered('concentration', 'illiquidityPremium')),
    life: moduleOf(life, entered('disability', 'revision')),
    default: credit.value,
    health: valueOf(bscr, 'health'),
    nonLife: valueOf(bscr, 'nonLife'),
    intangibles: valueOf(bscr, 'intangibles'),
    diversification: diversificationOf(bscr),
    bscr: bscr.value,
    operational: operational.total,
    adjustment: valueOf(scr, 'technicalProvisions') + valueOf(scr, 'deferredTaxes'),
    addOn: valueOf(scr, 'addOn'),
    scr: scr.value,
    // The sum of each error's effect, as if they all went the same way.
    scrStandardError: sum(
      shocks.map(({ key, loss, standardError }) =>
        Math.abs(requirement({ [key]: loss + standardError }).scr.value - scr.value),
      ),
    ),
    mcr: minimum.mcr,
    riskMargin,
    riskMarginStandardError: measures.riskMarginError,
    technicalProvisions: book.bestEstimate + book.adjustments + riskMargin,
    bestEstimateWithoutGuarantees: book.bestEstimate - book.guaranteed,
    profitInFuturePremiums: book.profitInFuturePremiums,
    ownFunds,
    minimum,
    operationalRisk: operational,
    counterparties: names,
    ...(measures.hasHedges && { hedging: hedging() }),
    ...(treaties.length > 0 && { reinsurance: reinsurance() }),
    ...(tax && absorption.sources && { deferredTax: { ...tax, ...absorption.sources } }),
    ...(book.withAdjustment !== 0 && {
      volatilityAdjustment: {
        bestEstimateWithout: book.bestEstimate + book.adjustmentBenefit,
        benefit: book.adjustmentBenefit,
      },
    }),
    tree: treeOf(scr),
    shocks: shocks.map((shock) => resultOf(shock, treaties.length > 0)),
    runOff,
    measures,
    parameters: rules.caveats,
    assumed: [...filing.assumed],
  };
  return { capital, warnings: [...absorption.notes, ...(entity.modules?.nonLife ? [NON_LIFE] : [])] };
}
