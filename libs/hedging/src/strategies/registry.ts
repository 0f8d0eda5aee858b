import type { Leg } from '#pricing';
import { stepMonthsOf } from '../book/book.js';
import type { StrategySettings } from '../settings.js';
import { bandHedge, deltaGammaHedge, deltaHedge, varianceOptimalHedge } from './greeks.js';
import { localRiskHedge } from './local-risk.js';
import { semiStaticHedge } from './semi-static.js';
import { staticHedge } from './static.js';
import { type Desk, noHedge, type Strategy } from './strategy.js';

export function createStrategy(desk: Desk, settings: StrategySettings): Strategy {
  switch (settings.type) {
    case 'none':
      return noHedge(desk);
    case 'delta':
      return deltaHedge(desk, settings);
    case 'delta-band':
      return bandHedge(desk, settings);
    case 'delta-gamma':
      return deltaGammaHedge(desk, settings);
    case 'variance-optimal':
      return varianceOptimalHedge(desk, settings);
    case 'local-risk-minimisation':
      return localRiskHedge(desk, settings);
    case 'static':
      return staticHedge(desk, settings);
    case 'semi-static':
      return semiStaticHedge(desk, settings);
  }
}

/** Why the strategy cannot hedge the guarantee, if it cannot. */
export function obstacleToStrategy(settings: StrategySettings, leg: Leg): string | undefined {
  const months = stepMonthsOf(leg);
  if ((settings.type === 'static' || settings.type === 'semi-static') && months.length > 0)
    return `its ${leg.name} base steps, so its claims are not puts on the index`;
  if (settings.type !== 'local-risk-minimisation') return undefined;
  const missed = months.find((month) => (month * settings.rebalancesPerYear) % 12 !== 0);
  return missed ? `its ${leg.name} base steps in month ${missed}, between two rebalancing dates` : undefined;
}
