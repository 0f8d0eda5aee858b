// The outer scenarios. Each depends only on the seed and its own number.
import { steeredPaths, type SteeredPath } from '#market';
import { copulaScores, expm1, randomStream } from '#numerics';
import { decodeOuterScenarios, OUTER_BLOCK } from '../codec/outer-chunk.js';
import { chunksHolding, type ChunkRange } from '../common/inputs.js';
import type { Point, RiskBasis } from './basis.js';
import { moveAtScore } from './factors.js';
import { Period, Today, type Bridges } from './period.js';

/** What `range` needs: nothing, unless the scenarios come from a file. */
export const outerReads = ({ horizon: { file } }: RiskBasis, first: number, count: number): ChunkRange[] =>
  file ? [chunksHolding(file.reading, OUTER_BLOCK, first, count)] : [];

/** The point at which nothing happens. */
export const stillPoint = ({ factors }: RiskBasis): Point => ({
  values: factors.map(({ neutral }) => neutral),
  path: null,
});

export class OuterScenarios {
  readonly today: Today;
  private readonly scores: ReturnType<typeof copulaScores>;
  private readonly paths: ReturnType<typeof steeredPaths>;

  constructor(private readonly basis: RiskBasis) {
    const { horizon, scenarios, exposures } = basis;
    this.today = new Today(basis);
    this.scores = copulaScores(horizon.copula);
    const indices = exposures.map(({ name }, i) => ({
      name,
      model: horizon.models[i],
      expectedReturn: scenarios.expectedReturns?.[i] ?? undefined,
    }));
    const { correlation, seed } = scenarios;
    this.paths = steeredPaths(
      { seed: `${seed} outer`, curve: this.today.curve, indices, correlation },
      horizon.months,
    );
  }

  periodAt({ values, path }: Point): Period {
    return new Period(this.today, values, path === null ? undefined : this.bridgesOf(this.draw(path).paths));
  }

  /** `chunks` are those of `outerReads`. A file gives each scenario's end, and the months that lead there are drawn. */
  *range(
    first: number,
    count: number,
    chunks: readonly Uint8Array[] = [],
  ): Generator<{ name: string; period: Period }> {
    const { horizon, factors } = this.basis;
    const blocks = chunks.map((chunk) => decodeOuterScenarios(chunk, horizon.file?.columns ?? []));
    for (let path = first; path < first + count; path++) {
      if (horizon.file) {
        const { names, moves } = blocks[Math.floor(path / OUTER_BLOCK) - Math.floor(first / OUTER_BLOCK)];
        const values = moves.map((move) => move[path % OUTER_BLOCK]);
        yield { name: names[path % OUTER_BLOCK], period: this.periodAt({ values, path }) };
        continue;
      }
      const { scores, paths } = this.draw(path);
      let next = 0;
      const values = factors.map((factor) => {
        const { kind, index = 0, distribution } = factor;
        if (distribution) return moveAtScore(factor, distribution, scores[next++]);
        if (kind !== 'index') return paths[index].state;
        next++;
        return expm1(paths[index].logLevels[horizon.months]);
      });
      yield { name: String(path + 1), period: new Period(this.today, values, this.bridgesOf(paths)) };
    }
  }

  private draw(scenario: number): { scores: number[]; paths: SteeredPath[] } {
    const stream = randomStream(this.basis.scenarios.seed, 'outer', scenario);
    const scores = this.scores(stream);
    return { scores, paths: this.paths(scenario, scores, stream) };
  }

  /** An index that is derived from the rates does not wander. */
  private bridgesOf(paths: readonly SteeredPath[]): Bridges {
    const { months, models } = this.basis.horizon;
    return paths.map(({ logLevels }, i) => {
      const wanders = models[i].type !== 'cash' && models[i].type !== 'bond';
      return logLevels.map((level, month) => (wanders ? level - (month / months) * logLevels[months] : 0));
    });
  }
}
