// Which policies the risk margin follows, and along which paths. A policy's id decides, so the next quarter follows the same ones.
import { randomStream } from '#numerics';
import { SCENARIO_BLOCK } from '#projection';
import type { CapitalBasis, RunOffSize } from '../basis.js';

/** Following one policy along one path costs about as much as the SCR's shocks do on this many of its scenarios. */
const SCENARIOS_A_DRAW = 3000;
const [FEWEST_DRAWS, MOST_DRAWS] = [256, 8192];
/** The rest of the draws go by the size of the account. */
const EVEN_SHARE = 0.25;

/** Replicates share no paths and no inner scenarios, so their spread gives the standard error. */
export const REPLICATES = 8;
export const PATHS = SCENARIO_BLOCK;

export const luckOf = (id: string): number => randomStream(id, 'risk margin', 0).uniform();

export const sizeOf = ({ runOff, portfolio, scenarios }: CapitalBasis): RunOffSize =>
  runOff ?? {
    sample: Math.min(
      MOST_DRAWS,
      Math.max(FEWEST_DRAWS, Math.round((portfolio.policies * scenarios.count) / SCENARIOS_A_DRAW)),
    ),
  };

export function drawCount(basis: CapitalBasis): number {
  const size = sizeOf(basis);
  return 'paths' in size ? size.paths * basis.portfolio.policies : size.sample;
}

/** A policy on one path. */
export interface Draw {
  readonly replicate: number;
  readonly path: number;
  /** From 0 to 1, and evenly spread over a policy's draws. It picks the time of any election. */
  readonly luck: number;
  readonly weight: number;
}

/** Gives a row's draws, from its `luckOf` and its whole account. Their weights add up to 1 on average. */
export function samplerOf(basis: CapitalBasis): (luck: number, accountValue: number) => Draw[] {
  const size = sizeOf(basis);
  const { policies } = basis.portfolio;
  const accounts = basis.exposures.reduce((sum, { held }) => sum + held, 0);
  function expectedDraws(accountValue: number): number {
    if ('paths' in size) return size.paths;
    const share =
      accounts > 0 ? EVEN_SHARE / policies + ((1 - EVEN_SHARE) * accountValue) / accounts : 1 / policies;
    return Math.max(size.sample * share, policies <= size.sample ? 1 : 0);
  }
  return (luck, accountValue) => {
    const expected = expectedDraws(accountValue);
    const count = expected >= 1 ? Math.round(expected) : Number(luck < expected);
    // The later digits of its luck have no part in whether it is drawn.
    const [place, timing] = [1e4, 1e9].map((scale) => (luck * scale) % 1);
    const first =
      2 * Math.floor((place * REPLICATES * PATHS) / 2) + (count === 1 ? Math.round(timing * 1e3) % 2 : 0);
    return Array.from({ length: count }, (_, i) => {
      // Neighbours are an antithetic pair where the run has those, so they stay in one replicate.
      const [pair, side] = [Math.floor((first + i) / 2), (first + i) % 2];
      return {
        replicate: pair % REPLICATES,
        path: (2 * Math.floor(pair / REPLICATES) + side) % PATHS,
        luck: (i + timing) / count,
        weight: 1 / (expected >= 1 ? count : expected),
      };
    });
  };
}
