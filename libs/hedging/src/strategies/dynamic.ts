import { exp } from '#numerics';
import type { OptionSettings } from '../settings.js';
import type { Timeline } from '../timeline.js';
import type { Option } from '../world/option-market.js';
import type { Desk, Strategy, Targets } from './strategy.js';

const { abs, floor, max } = Math;

/** The option as it is bought on date `from`, to be held until `to`. */
export function optionBought(
  { type, strike, years }: OptionSettings,
  timeline: Timeline,
  from: number,
  to: number,
): Option {
  const term = max(years ?? 0, timeline.years(to, from));
  const logDiscount = timeline.curve.logDiscount(timeline.years(from) + term) - timeline.logDiscounts[from];
  return { type, strike: strike * exp(logDiscount), years: term };
}

/**
 * On each date, sells the options that it holds and trades to the targets. With a `band` it trades only once the
 * hedging error since its last trade passes that share of the last target.
 */
export function dynamicHedge(
  desk: Desk,
  targets: Targets,
  options: readonly OptionSettings[],
  band?: number,
): Strategy {
  const { timeline, options: market } = desk;
  const { dates, width } = targets;
  const periods = dates.slice(1).map((end, k) =>
    options.map((settings) => {
      const option = optionBought(settings, timeline, dates[k], end);
      const held = timeline.years(end, dates[k]);
      return {
        option,
        buy: market.quote(option),
        sell: market.quote(option, held),
        expires: option.years === held,
      };
    }),
  );
  const months = dates.map((date) => floor(timeline.month(date)));

  return {
    targets,
    opening: (figures) => ({
      cost: figures[0],
      units: figures[1],
      options: periods[0].map(({ option, buy }, i) => ({
        ...option,
        units: figures[2 + i],
        price: buy(1, market.logImplied),
      })),
    }),
    trade({ index, logImpliedVolatility }, account, figures, claims) {
      let [paid, lastError] = [0, 0];
      for (let k = 0, month = 0; k < dates.length; k++) {
        const date = dates[k];
        const at = k * width;
        const level = index[date];
        const implied = logImpliedVolatility ? logImpliedVolatility[date] : market.logImplied;
        for (let i = 0; k > 0 && i < options.length; i++) {
          const { sell, expires } = periods[k - 1][i];
          const value = figures[at - width + 2 + i] * sell(level / index[dates[k - 1]], implied);
          if (expires) account.collect(value);
          else account.buyOptions(-value);
        }
        let optionsHeld = 0;
        if (k === periods.length) {
          account.hold(0, level);
        } else {
          while (month < months[k]) paid += claims[++month];
          const error = figures[at] + paid - account.proceeds - account.units * level;
          if (band === undefined || k === 0 || abs(error - lastError) >= band * figures[at + width - 1]) {
            account.hold(figures[at + 1] / level, level);
            account.rebalances++;
            lastError = error;
          }
          for (let i = 0; i < options.length; i++) {
            const premium = figures[at + 2 + i] * periods[k][i].buy(1, implied);
            account.buyOptions(premium);
            optionsHeld += premium;
          }
        }
        account.observe?.(date, optionsHeld, figures[at]);
      }
    },
  };
}
