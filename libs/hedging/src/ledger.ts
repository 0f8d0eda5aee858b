import { exp } from '#numerics';
import { Account } from './strategies/account.js';
import type { HedgingStudy, Projected } from './study.js';

export interface Position {
  instrument: 'underlying' | 'put' | 'call' | 'cash';
  strike?: number;
  years?: number;
  /** Left out for cash. */
  units?: number;
  value: number;
}

/** In the money of its date, after that date's trades. Flows are those since the row before. */
export interface LedgerRow {
  years: number;
  index: number;
  /** The hedger's value of the claims to come. A static hedge has none. */
  value: number | null;
  /** Of the index. */
  units: number;
  /** The value of the options held. */
  options: number;
  /** The initial cost, plus gains and interest, less claims, costs and what the positions are worth. */
  cash: number;
  /** Over and above interest. */
  gain: number;
  claims: number;
  fees: number;
  costs: number;
}

/** Each strategy's initial cost, and the positions that add up to it. */
export function openingPositions(
  study: HedgingStudy,
  { targets }: Projected,
): { initialCost: number; positions: Position[] }[] {
  const { indexLevel } = study.basis.settings;
  return study.strategies.map((strategy, s) => {
    const { cost, units, options } = strategy.opening(targets[s]);
    const risky: Position[] = [
      { instrument: 'underlying', units: units / indexLevel, value: units },
      ...options.map(({ type, strike, years, units, price }) => ({
        instrument: type,
        strike: Number(((indexLevel * strike) / study.timeline.curve.discount(years)).toPrecision(12)),
        years,
        units: units / indexLevel,
        value: units * price,
      })),
    ];
    const cash = risky.reduce((left, { value }) => left - value, cost);
    const rounding = 1e-12 * Math.abs(cost);
    const positions = [...risky, { instrument: 'cash' as const, value: cash }];
    return {
      initialCost: cost,
      positions: positions.filter(({ units, value }: Position) => units || Math.abs(value) > rounding),
    };
  });
}

/** Each strategy's dealings on one path. */
export function ledgers(study: HedgingStudy, { path, targets, claims, fees }: Projected): LedgerRow[][] {
  const { timeline } = study;
  const { indexLevel, transactionCost } = study.basis.settings;
  return study.strategies.map((strategy, s) => {
    const rows: LedgerRow[] = [];
    const { cost } = strategy.opening(targets[s]);
    let [month, paid, gainsBefore, costsBefore] = [0, 0, 0, 0];
    const account: Account = new Account(transactionCost, (date, options, value) => {
      const growth = exp(-timeline.logDiscounts[date]);
      const flows = { claims: 0, fees: 0 };
      while (month + 1 <= timeline.month(date)) {
        flows.claims += claims[++month];
        flows.fees += fees[month];
      }
      paid += flows.claims;
      const gains = account.proceeds + account.units * path.index[date] + options;
      rows.push({
        years: timeline.years(date),
        index: indexLevel * path.index[date] * growth,
        value: value && value * growth,
        units: account.units / indexLevel,
        options: options * growth,
        cash: (cost + account.proceeds - account.costs - paid) * growth,
        gain: (gains - gainsBefore) * growth,
        claims: flows.claims * growth,
        fees: flows.fees * growth,
        costs: (account.costs - costsBefore) * growth,
      });
      [gainsBefore, costsBefore] = [gains, account.costs];
    });
    strategy.trade(path, account, targets[s], claims);
    return rows;
  });
}
