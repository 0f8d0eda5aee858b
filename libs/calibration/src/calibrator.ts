import type { FitReport } from './figures.js';

/** Where one search ended. Plain JSON. */
export interface Candidate {
  readonly point: readonly number[];
  /** Less is better, and a difference below `AGREEMENT` is none. */
  readonly loss: number;
  readonly converged: boolean;
}

export const AGREEMENT = 0.01;

/** One model, one method and one set of data. Each start can be searched apart from the others. */
export interface Calibrator {
  readonly starts: number;
  /** About what a search takes on one core. */
  readonly seconds: number;
  /** Nothing, if the model cannot be evaluated at that start. */
  search(start: number): Candidate | undefined;
  report(best: Candidate, confidence: number): FitReport;
}

/** The least loss, though one that converged is preferred to one that is no better. */
export function bestOf(
  candidates: readonly (Candidate | undefined)[],
): { best: Candidate; agreeing: number } | undefined {
  const found = candidates.filter((candidate) => candidate !== undefined).sort((a, b) => a.loss - b.loss);
  const level = found.filter(({ loss }) => loss <= found[0].loss + AGREEMENT);
  if (level.length === 0) return undefined;
  return { best: level.find(({ converged }) => converged) ?? level[0], agreeing: level.length };
}

/** Every start in turn, in this process. */
export function calibrate(calibrator: Calibrator, confidence = 0.95): FitReport | undefined {
  const found = bestOf(Array.from({ length: calibrator.starts }, (_, start) => calibrator.search(start)));
  return found && calibrator.report(found.best, confidence);
}
