// A run's stages. Each adds what it finds to the basis, which so says what comes next.
import { stage } from '../parts/part.js';
import { bandsOf, samplesTaken } from './bands.js';
import type { Knowing, Opening, RiskBasis } from './basis.js';
import { concludeNested, concludeProxy, type Fitted } from './conclude.js';
import { contributionsPart } from './contributions.js';
import { fittingPoints, pointsInCloud, spreadOf } from './design.js';
import { hedgeGain } from './hedges.js';
import { openingPart } from './opening.js';
import { outerPart } from './outer-part.js';
import { outerReads, stillPoint } from './outer.js';
import { bookLoss, proxyLoss, regressionPart } from './proxy.js';
import { choose, focusOf, rankingPart } from './ranking.js';
import { atPoints, revaluePart, type Outgo } from './revalue.js';
import { standardFormulaStage } from './standard-formula.js';

const goOn = (next: RiskBasis): Promise<{ next: RiskBasis }> => Promise.resolve({ next });

const spreadStage = (basis: RiskBasis) =>
  stage({ outer: outerPart(basis) }, ({ outer }) => goOn({ ...basis, spread: spreadOf(basis, outer.moves) }));

/** The next round of fitting points, with the losses that they give once today's value is known. */
function roundOf(basis: Knowing<'spread'>, name: string, from: number, to: number) {
  const part = revaluePart(basis, {
    name,
    count: to - from,
    scenarios: basis.proxy.scenarios,
    sampled: true,
    periods: (outer, first, count) =>
      fittingPoints(basis, from + first, count).map((point) => outer.periodAt(point)),
  });
  /** A sample's loss is from its own value today, which leaves little of the difference between samples. */
  function lossesOf({ means }: Outgo, { bySample }: Opening): number[] {
    const losses = [...means];
    for (const band of bandsOf(basis))
      samplesTaken(basis, band, name, to - from).forEach(
        (sample, point) => (losses[point] -= band.samples * bySample[band.place][sample]),
      );
    return losses;
  }
  return { part, lossesOf };
}

function cloudStage(basis: Knowing<'spread'>) {
  const { part, lossesOf } = roundOf(basis, 'fitting points', 0, pointsInCloud(basis));
  return stage({ opening: openingPart(basis), fitting: part }, ({ opening, fitting }) =>
    goOn({ ...basis, observed: { opening, losses: lossesOf(fitting, opening) } }),
  );
}

const focusStage = (basis: Knowing<'polynomial'>) =>
  stage({ outer: outerPart(basis, 1, (period) => [proxyLoss(basis.polynomial, period)]) }, ({ outer }) =>
    goOn({ ...basis, focus: focusOf(basis, outer) }),
  );

function tailStage(basis: Knowing<'spread' | 'observed'>) {
  const { opening, losses } = basis.observed;
  const { part, lossesOf } = roundOf(basis, 'fitting points in the tail', losses.length, basis.proxy.points);
  return stage({ fitting: part }, ({ fitting }) =>
    goOn({
      ...basis,
      observed: { opening, losses: [...losses, ...lossesOf(fitting, opening)] },
      polynomial: undefined,
    }),
  );
}

const regressionStage = (basis: Knowing<'spread' | 'observed'>) =>
  stage({ polynomial: regressionPart(basis) }, ({ polynomial }) => goOn({ ...basis, polynomial }));

const rankingStage = (basis: Knowing<'spread' | 'polynomial'>) =>
  stage({ outer: rankingPart(basis) }, ({ outer }) => goOn({ ...basis, chosen: choose(basis, outer) }));

function revaluingStage(basis: Fitted) {
  const { chosen, polynomial } = basis;
  const { count: scenarios } = basis.scenarios;
  const parts = {
    revalued: revaluePart(basis, { name: 'revaluations', scenarios, ...atPoints(chosen.revalued) }),
    alone: revaluePart(basis, {
      name: 'risks alone',
      scenarios,
      against: stillPoint(basis),
      ...atPoints(chosen.alone.flatMap(({ ends }) => ends)),
    }),
    contributions: contributionsPart(basis),
    outer: outerPart(basis, 2, (period) => {
      const gain = hedgeGain(period);
      return [bookLoss(polynomial, period) - gain, gain];
    }),
  };
  return stage(parts, (joined, sink) => concludeProxy(basis, joined, sink));
}

function nestedStage(basis: RiskBasis) {
  const parts = {
    opening: openingPart(basis),
    revalued: revaluePart(basis, {
      name: 'outer scenarios',
      count: basis.horizon.count,
      scenarios: basis.scenarios.count,
      reads: (first, count) => outerReads(basis, first, count),
      periods: (outer, ...range) => Array.from(outer.range(...range), ({ period }) => period),
    }),
    outer: outerPart(basis, 1, (period) => [hedgeGain(period)]),
  };
  return stage(parts, (joined, sink) => concludeNested(basis, joined, sink));
}

export function stageOf(basis: RiskBasis) {
  const { capital, spread, observed, polynomial, focus, chosen } = basis;
  if (capital) return standardFormulaStage({ ...basis, capital });
  if (basis.method === 'nested') return nestedStage(basis);
  if (!spread) return spreadStage(basis);
  if (!observed) return cloudStage({ ...basis, spread });
  if (!polynomial) return regressionStage({ ...basis, spread, observed });
  if (!focus) return focusStage({ ...basis, polynomial });
  if (observed.losses.length < basis.proxy.points) return tailStage({ ...basis, spread, observed });
  if (!chosen) return rankingStage({ ...basis, spread, polynomial });
  return revaluingStage({ ...basis, spread, observed, polynomial, chosen });
}
