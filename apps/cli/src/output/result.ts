import type { RunResult } from '#api';
import { describeCalibration } from './calibration.js';
import { describeCapital } from './capital.js';
import { describeHedging } from './hedging.js';
import { table } from './print.js';
import { describeQuarter } from './quarter.js';
import { describeStress } from './stress.js';
import { describeValuation } from './valuation.js';

/** Each kind's sections. */
const KINDS: Partial<Record<string, (figures: never) => string[]>> = {
  valuation: describeValuation,
  calibration: describeCalibration,
  stress: describeStress,
  capital: describeCapital,
  quarter: describeQuarter,
  hedging: describeHedging,
};

export function describeResult(result: RunResult): string {
  // A later server may know a kind that this command does not.
  const sections = KINDS[result.kind]?.(result as never) ?? [JSON.stringify(result, null, 2)];
  const identity = [
    ['Run', result.runId],
    ['Result hash', result.resultHash],
  ];
  return [...sections, table(identity, 2)].join('\n\n');
}
