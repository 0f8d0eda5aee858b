// Each figure's label and unit, by its name in the JSON. A figure is shown with the sign that it has there.
import { words, type Format } from './formats.js';

export type Column = readonly [label: string, format: Format];

const FIGURES = {
  // A book, a group or a policy.
  policies: ['Rows', 'count'],
  policyCount: ['Policies', 'count'],
  count: ['Count', 'decimal'],
  accountValue: ['Account value', 'money'],
  claims: ['Claims', 'money'],
  riderFees: ['Rider fees', 'money'],
  baseFees: ['Base fees', 'money'],
  expenses: ['Expenses', 'money'],
  guaranteeValue: ['Guarantee value', 'money'],
  bestEstimate: ['Best estimate', 'money'],
  standardError: ['Standard error', 'money'],
  scenarios: ['Scenarios', 'count'],
  // Stresses and capital.
  loss: ['Loss of own funds', 'money'],
  riskMargin: ['Risk margin', 'money'],
  ownFunds: ['Own funds', 'money'],
  scr: ['SCR', 'money'],
  mcr: ['MCR', 'money'],
  scrRatio: ['SCR cover', 'percent'],
  mcrRatio: ['MCR cover', 'percent'],
  // A policy's months.
  month: ['Month', 'count'],
  age: ['Age', 'decimal'],
  deflator: ['Deflator', 'precise'],
  inForce: ['In force', 'precise'],
  deaths: ['Deaths', 'precise'],
  lapses: ['Lapses', 'precise'],
  accumulationClaims: ['Top-ups', 'money'],
  // Hedging.
  fees: ['Rider fees', 'money'],
  costs: ['Transaction costs', 'money'],
  sd: ['Standard deviation', 'money'],
  max: ['Maximum', 'money'],
  riskReduction: ['Risk reduction', 'percent'],
  rebalances: ['Rebalances', 'decimal'],
  years: ['Years', 'decimal'],
  index: ['Index', 'decimal'],
  strike: ['Strike', 'decimal'],
  units: ['Units', 'factor'],
  // Calibration.
  logLikelihood: ['Log-likelihood', 'decimal'],
  aic: ['AIC', 'decimal'],
  bic: ['BIC', 'decimal'],
  kolmogorovSmirnov: ['KS distance', 'factor'],
  // One option. Its delta is a number of units of the index, and no amount of money.
  price: ['Price', 'precise'],
  delta: ['Delta, in units of the index', 'precise'],
  gamma: ['Gamma, for a rise of 1', 'fine'],
  hedgeRatio: ['Hedge ratio', 'precise'],
  realWorldHedgeRatio: ['Real-world hedge ratio', 'precise'],
  impliedVolatility: ['Implied volatility', 'price'],
} as const satisfies Record<string, Column>;

/** A name that is not registered is an amount of money, labelled by its own words. */
export const figure = (name: string): Column =>
  Object.hasOwn(FIGURES, name) ? FIGURES[name as keyof typeof FIGURES] : [words(name), 'money'];

export const labelOf = (name: string): string => figure(name)[0];

/** The JSON has each Greek per unit move. It is shown for the move that a desk quotes. */
export const GREEKS = {
  delta: { quoted: 'for a rise of 1%', move: 0.01 },
  gamma: { quoted: 'the change in that delta for 1%', move: 0.0001 },
  vega: { quoted: 'for one point of volatility', move: 0.01 },
  rho: { quoted: 'for one basis point', move: 0.0001 },
} as const;

export type Greek = keyof typeof GREEKS;

/** A figure that a run keeps for each policy. */
export interface PolicyColumn {
  readonly key: string;
  readonly label: string;
  /** What the stored figure is multiplied by, to be shown. */
  readonly scale: number;
}

/** What follows the first point is a user's name for an index or a stress, or a shock's key. */
export function policyColumn(key: string): PolicyColumn {
  const [name, ...of] = key.split('.');
  const greek = Object.hasOwn(GREEKS, name) ? GREEKS[name as Greek] : undefined;
  const label = [greek ? words(name) : labelOf(name), ...(of.length > 0 ? [of.join('.')] : [])].join(': ');
  return { key, label, scale: greek?.move ?? 1 };
}
