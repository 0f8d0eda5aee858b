import { estimateMean, quantile, studentQuantile, tailRisk } from '#numerics';

type Interval = [number, number];

export interface LossSummary {
  mean: number;
  median: number;
  sd: number;
  min: number;
  max: number;
  /** By level. */
  var: Record<string, number>;
  cte: Record<string, number>;
  /** At 95%. */
  confidence: { mean: Interval; sd: Interval; var: Record<string, Interval>; cte: Record<string, Interval> };
  /** One more edge than counts. The first and last bins take in the thin tails, and so are wider. */
  histogram: { edges: number[]; counts: number[] };
}

const BINS = 40;
const THIN_TAIL = 0.001;

function histogramOf(sorted: Float64Array): LossSummary['histogram'] {
  const [min, max] = [sorted[0], sorted[sorted.length - 1]];
  const [low, high] = [quantile(sorted, THIN_TAIL), quantile(sorted, 1 - THIN_TAIL)];
  if (low === high) return { edges: [min, max], counts: [sorted.length] };
  const width = (high - low) / BINS;
  const edges = [min, ...Array.from({ length: BINS - 1 }, (_, i) => low + (i + 1) * width), max];
  const counts = new Array<number>(BINS).fill(0);
  let bin = 0;
  for (const loss of sorted) {
    while (bin < BINS - 1 && loss >= edges[bin + 1]) bin++;
    counts[bin]++;
  }
  return { edges, counts };
}

/** Each run of `drawSize` losses is one independent draw. It yields between its steps, each a pass or two over the losses. */
export function* summarise(
  losses: Float64Array,
  levels: readonly number[],
  drawSize = 1,
): Generator<void, LossSummary> {
  const count = losses.length;
  const width = studentQuantile(0.975, Math.max(count / drawSize - 1, 1));
  const around = (centre: number, error: number): Interval => [
    centre - width * error,
    centre + width * error,
  ];
  const { mean, standardError } = estimateMean(losses, drawSize);
  const variance = estimateMean(
    losses.map((loss) => (loss - mean) * (loss - mean)),
    drawSize,
  );
  const sd = Math.sqrt((variance.mean * count) / Math.max(count - 1, 1));
  const sorted = losses.toSorted();
  const summary: LossSummary = {
    mean,
    median: quantile(sorted, 0.5),
    sd,
    min: sorted[0],
    max: sorted[count - 1],
    var: {},
    cte: {},
    confidence: {
      mean: around(mean, standardError),
      sd: around(sd, sd && variance.standardError / (2 * sd)),
      var: {},
      cte: {},
    },
    histogram: histogramOf(sorted),
  };
  for (const level of levels) {
    yield;
    const [tail] = tailRisk(losses, [level], drawSize);
    summary.var[level] = tail.var;
    summary.cte[level] = tail.cte;
    summary.confidence.var[level] = around(tail.var, tail.varError);
    summary.confidence.cte[level] = around(tail.cte, tail.cteError);
  }
  return summary;
}
