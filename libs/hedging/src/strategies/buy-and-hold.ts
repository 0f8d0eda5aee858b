import type { Shortfall } from '../book/shortfall.js';
import type { Desk, Opening, Strategy } from './strategy.js';

/** What is bought today and held until the end of `month`. */
export interface Tranche {
  readonly month: number;
  /** Of the index, which are then sold. */
  readonly units: number;
  /** Deflated. */
  readonly bonds: number;
  /** Each is `units` × a strip of puts whose strikes are multiplied by `scale`. */
  readonly puts: readonly {
    readonly strip: Pick<Shortfall, 'strikes' | 'weights' | 'at'>;
    readonly scale: number;
    readonly units: number;
  }[];
}

/** More options than this are listed with their strikes rounded, and those that then match are joined. */
const MOST_LISTED = 200;

/** The claims by month of the guarantees whose bases never step, which are all that a static hedge takes. */
export const plainClaims = ({ cohorts }: Desk): { month: number; claims: Shortfall }[] =>
  cohorts.flatMap((cohort) => cohort.claims.flatMap((claims, month) => (claims ? [{ month, claims }] : [])));

export function buyAndHold({ timeline, options: market }: Desk, tranches: readonly Tranche[]): Strategy {
  const count = tranches.reduce(
    (sum, { puts }) => puts.reduce((sum, { strip }) => sum + strip.strikes.length, sum),
    0,
  );
  const listed = new Map<string, Opening['options'][number]>();
  let [premium, traded] = [0, 0];
  for (const { month, puts } of tranches) {
    if (puts.length === 0) continue;
    const priceOf = market.putToday(month / 12);
    const discount = timeline.curve.discount(month / 12);
    for (const { strip, scale, units: strips } of puts) {
      strip.strikes.forEach((unscaled, i) => {
        const [exact, units] = [scale * unscaled, strips * strip.weights[i]];
        const money = units * priceOf(exact);
        premium += money;
        traded += Math.abs(money);
        const strike = count > MOST_LISTED ? (Math.round((100 * exact) / discount) / 100) * discount : exact;
        const { units: held = 0, price = 0 } = listed.get(`${month} ${strike}`) ?? {};
        if (units === 0) return;
        const joined = { units: held + units, price: (held * price + money) / (held + units) };
        listed.set(`${month} ${strike}`, { type: 'put', strike, years: month / 12, ...joined });
      });
    }
  }
  const byMonth = timeline.monthEnds.map((_, month) => tranches.filter((tranche) => tranche.month === month));
  const held = byMonth.map((_, month) =>
    tranches.reduce((sum, tranche) => sum + (tranche.month > month ? tranche.units : 0), 0),
  );
  const bonds = tranches.reduce((sum, tranche) => sum + tranche.bonds, 0);

  return {
    opening: () => ({ cost: bonds + held[0] + premium, units: held[0], options: [...listed.values()] }),
    trade({ index }, account) {
      account.rebalances++;
      // Purchases and sales each bear their cost.
      account.buyOptions((traded + premium) / 2);
      account.buyOptions((premium - traded) / 2);
      timeline.monthEnds.forEach((date, month) => {
        const level = index[date];
        account.hold(held[month], level);
        for (const { puts } of byMonth[month])
          for (const { strip, scale, units } of puts)
            account.collect(units * scale * strip.at(level / scale));
        if (account.observe) account.observe(date, optionsAt(month, level), null);
      });
    },
  };

  /** At today's volatilities. */
  function optionsAt(now: number, level: number): number {
    let value = 0;
    for (const { strike, years, units } of listed.values()) {
      const left = (Math.round(12 * years) - now) / 12;
      if (left > 0) value += units * level * market.putToday(left)(strike / level);
    }
    return now === 0 ? premium : value;
  }
}
