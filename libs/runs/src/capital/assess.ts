import {
  diversificationOf,
  minimumRequirement,
  ownFundsOf,
  partOf,
  riskMarginOf,
  solvencyRequirement,
  treeOf,
  type Book,
  type Charge,
  type Losses,
  type ProjectedYear,
  type Rules,
} from '#capital';
import { curveFrom } from '#market';
import { sum } from '../shocks/figures.js';
import type { CapitalBasis } from './basis.js';
import type { Capital, ModuleResult, ShockResult } from './figures.js';

export interface Measurements {
  readonly book: Book;
  readonly bestEstimateWithoutGuarantees: number;
  readonly shocks: ShockResult[];
  /** The market shocks' losses if no hedge were held. */
  readonly unhedged: Losses;
  readonly years: readonly ProjectedYear[];
}

const valueOf = (charge: Charge | undefined, key: string): number => partOf(charge, key)?.value ?? 0;

const moduleOf = (charge: Charge, entered: readonly string[]): ModuleResult => ({
  ...Object.fromEntries(entered.map((key) => [key, 0])),
  ...Object.fromEntries((charge.parts ?? []).map(({ key, value }) => [key, value])),
  diversification: diversificationOf(charge),
  total: charge.value,
});

const effectiveness = (hedged: number, unhedged: number): number | null =>
  unhedged > 0 ? 1 - hedged / unhedged : null;

/** From the losses to every capital figure. */
export function assess(
  basis: CapitalBasis,
  rules: Rules,
  { book, bestEstimateWithoutGuarantees, shocks, unhedged, years }: Measurements,
): Capital {
  const { entity, regime } = basis;
  const losses = Object.fromEntries(shocks.map(({ key, loss }) => [key, loss]));
  const scrWith = (changes: Losses): Charge =>
    solvencyRequirement(rules, entity, book, { ...losses, ...changes });
  const scr = scrWith({});
  const bscr = partOf(scr, 'bscr') as Charge;
  const [market, life] = [partOf(bscr, 'market') as Charge, partOf(bscr, 'life') as Charge];
  const minimum = minimumRequirement(rules, entity, book, scr.value);
  const { riskMargin, runOff } = riskMarginOf(rules, entity, book, losses, {
    years,
    curve: curveFrom(basis.market.curve),
  });
  const ownFunds = ownFundsOf(rules, entity, book, { riskMargin, scr: scr.value, mcr: minimum.mcr });
  const scrWithout = scrWith(unhedged);
  const marketWithout = valueOf(partOf(scrWithout, 'bscr'), 'market');
  const entered = (...keys: string[]) => rules.structure.enteredModules.filter((key) => keys.includes(key));
  // The sum of each error's effect, as if they all went the same way.
  const scrStandardError = sum(
    shocks.map(({ key, loss, standardError }) =>
      Math.abs(scrWith({ [key]: loss + standardError }).value - scr.value),
    ),
  );
  return {
    regime: { name: regime.name, title: regime.title, family: regime.family, version: regime.version },
    entity: entity.name ?? null,
    currency: entity.currency ?? regime.currency,
    market: moduleOf(market, entered('concentration', 'illiquidityPremium')),
    life: moduleOf(life, entered('disability', 'revision')),
    default: valueOf(bscr, 'default'),
    health: valueOf(bscr, 'health'),
    nonLife: valueOf(bscr, 'nonLife'),
    intangibles: valueOf(bscr, 'intangibles'),
    diversification: diversificationOf(bscr),
    bscr: bscr.value,
    operational: valueOf(scr, 'operational'),
    adjustment: valueOf(scr, 'technicalProvisions') + valueOf(scr, 'deferredTaxes'),
    addOn: valueOf(scr, 'addOn'),
    scr: scr.value,
    scrStandardError,
    mcr: minimum.mcr,
    riskMargin,
    technicalProvisions: book.bestEstimate + riskMargin,
    bestEstimateWithoutGuarantees,
    ownFunds,
    minimum,
    ...(basis.hedges.length > 0 && {
      hedging: {
        scrWithout: scrWithout.value,
        marketWithout,
        effectiveness: effectiveness(scr.value, scrWithout.value),
        marketEffectiveness: effectiveness(market.value, marketWithout),
      },
    }),
    tree: treeOf(scr),
    shocks,
    runOff,
    parameters: rules.caveats,
    assumed: [...basis.assumed],
  };
}
