// Counterparty default: from each contract's loss given default to the charge.
import { nameKey } from '#errors';
import { z } from 'zod';
import { type CLEARINGS, creditQualitySchema, label } from './hedges.js';
import { aggregate, type Charge, type Losses } from './modules.js';
import type { Rules } from './regimes/index.js';

export const counterpartySchema = z.strictObject({
  creditQuality: creditQualitySchema,
  probability: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("Of default in a year, in the place of its step's"),
  group: label.optional().describe('Companies of one group are one name'),
  code: label.optional().describe('Its legal entity identifier'),
  collateral: z.number().min(0).max(1e18).optional().describe('Held from it, at its risk-adjusted value'),
  collateralInFull: z.boolean().optional().describe('The share in its insolvency ignores the collateral'),
  netting: z.boolean().optional().describe('Its derivatives are under one netting agreement'),
  mostlyPledged: z.boolean().optional().describe("At least 60% of this reinsurer's assets are pledged"),
});

export type Counterparty = z.infer<typeof counterpartySchema> & { readonly name: string };

/** A contract, or the contracts that are netted, with one counterparty. */
export interface CreditExposure {
  readonly counterparty: string;
  readonly kind: (typeof CLEARINGS)[number] | 'reinsurance' | 'cash';
  readonly value: number;
  /** What it takes off the loss under each shock. */
  readonly gains: Losses;
}

export interface Receivables {
  readonly overdue: number;
  readonly other: number;
}

export interface SingleName {
  name: string;
  code?: string;
  lossGivenDefault: number;
  probability: number;
}

export function probabilityOf(rules: Rules, { creditQuality, probability }: Counterparty): number {
  if (probability !== undefined) return probability;
  return creditQuality === 'government' ? 0 : rules.number(`default.probability.${creditQuality}`);
}

/** `mitigationOf` gives how much higher the capital would be without these gains. */
function lossGivenDefault(
  rules: Rules,
  party: Counterparty,
  exposures: readonly CreditExposure[],
  mitigationOf: (gains: Losses) => number,
): number {
  let [cash, contracts, credit] = [0, 0, 1];
  for (const { kind, value, gains } of exposures) {
    if (kind === 'cash') {
      cash += Math.max(0, value);
      continue;
    }
    const part = (name: string): number => rules.number(`default.${kind}.${name}`);
    const loss = part(kind === 'reinsurance' && party.mostlyPledged ? 'pledgedLoss' : 'loss');
    contracts += Math.max(0, loss * (value + part('mitigation') * Math.max(0, mitigationOf(gains))));
    // Collateral that backs contracts of several kinds gets the least credit among them.
    if (party.collateral)
      credit = Math.min(credit, part('collateral') * (party.collateralInFull ? 1 : part('loss')));
  }
  return cash + Math.max(0, contracts - credit * (party.collateral ?? 0));
}

/** By falling loss. A group's probability is its members' mean, weighted by their losses. */
function singleNames(
  rules: Rules,
  parties: readonly Counterparty[],
  lossOf: (party: Counterparty) => number,
): SingleName[] {
  const names = new Map<string, SingleName>();
  for (const party of parties) {
    const [name, loss] = [party.group ?? party.name, lossOf(party)];
    if (loss === 0) continue;
    const known = names.get(nameKey(name)) ?? { name, code: party.code, lossGivenDefault: 0, probability: 0 };
    known.lossGivenDefault += loss;
    known.probability += ((probabilityOf(rules, party) - known.probability) * loss) / known.lossGivenDefault;
    names.set(nameKey(name), known);
  }
  return [...names.values()].sort((a, b) => b.lossGivenDefault - a.lossGivenDefault);
}

/** 3σ up to 7% of the total loss, 5σ up to 20%, and then the total. */
export function typeOneCharge(rules: Rules, names: readonly SingleName[]): number {
  let [variance, total] = [0, 0];
  for (const { probability: p, lossGivenDefault: loss } of names.filter(
    ({ probability }) => probability > 0,
  )) {
    rules.follow('default.formula');
    total += loss;
    variance += ((1.5 * p * (1 - p)) / (2.5 - p)) * loss * loss;
    for (const { probability: q, lossGivenDefault: other } of names)
      variance += ((p * (1 - p) * q * (1 - q)) / (1.25 * (p + q) - p * q)) * loss * other;
  }
  const sigma = Math.sqrt(variance);
  return sigma <= 0.07 * total ? 3 * sigma : sigma <= 0.2 * total ? 5 * sigma : total;
}

export interface CreditRisk {
  readonly counterparties: readonly Counterparty[];
  readonly exposures: readonly CreditExposure[];
  readonly receivables: Receivables;
}

/** `entered` is added with no diversification. */
export function defaultCharge(
  rules: Rules,
  { counterparties, exposures, receivables }: CreditRisk,
  mitigationOf: (gains: Losses) => number,
  entered = 0,
): { charge: Charge; names: SingleName[] } {
  const cashApart = rules.structure.defaultRisk === 'within-market';
  const heldWith = (party: Counterparty, isTypeThree: boolean): CreditExposure[] =>
    exposures.filter(
      ({ counterparty, kind }) =>
        counterparty === party.name && (cashApart && kind === 'cash') === isTypeThree,
    );
  const names = singleNames(rules, counterparties, (party) =>
    lossGivenDefault(rules, party, heldWith(party, false), mitigationOf),
  );
  const charged = (amount: number, key: string): number => (amount > 0 ? amount * rules.number(key) : 0);
  const types = [
    { key: 'type1', value: typeOneCharge(rules, names) },
    {
      key: 'type2',
      value:
        charged(receivables.other, 'default.receivables') + charged(receivables.overdue, 'default.overdue'),
    },
  ].filter(({ value }) => value > 0);
  const onCash = counterparties
    .filter(({ creditQuality }) => creditQuality !== 'government')
    .flatMap((party) =>
      heldWith(party, true).map(({ value }) => charged(value, `default.cash.${party.creditQuality}`)),
    )
    .reduce((sum, charge) => sum + charge, 0);
  const value =
    aggregate(types, { 'type1:type2': types.length > 1 ? rules.number('default.correlation') : 0 }) +
    onCash +
    entered;
  const parts = [...types, ...(onCash > 0 ? [{ key: 'type3', value: onCash }] : [])];
  const charge =
    parts.length === 0
      ? { key: 'default', value, entered: true }
      : {
          key: 'default',
          value,
          parts: [...parts, ...(entered > 0 ? [{ key: 'other', value: entered, entered: true }] : [])],
        };
  return { charge, names };
}
