// The projection kernel: a block of policies over a strip of scenarios. docs/performance.md gives the method.
import { Field, Figure, GreekField, Outcome, Pass, STRIP } from '../src/kernel/layout';
import { writeFigures } from './figures';
import { writeFirstOrder, writeGammas } from './greeks';
import { OUTCOME, ROW, whole } from './memory';
import { project } from './project';
import { copyRows } from './rows';
import { Off, On } from './switches';
import { firstFault, tally } from './tally';
import { valueUnits } from './unit-values';
import { baseOutcome, valueShocked, valueVariants } from './variants';
import { addYears } from './yearly';

export { priceBonds } from './annuity';
export { growFund, growTangent, loadDeflators, loadIndex, shiftCurve, transpose } from './scenarios';

/** Memory from here on is the host's to lay out. */
export function heapBase(): usize {
  return __heap_base;
}

/** Writes the base's figures, then the Greeks, then the figures of the variants that keep the base's market. */
function valueBase(pass: usize, policy: usize, index: usize): void {
  const figures = whole(pass, Pass.Figures);
  const greeks = whole(pass, Pass.Greeks);
  const years = whole(pass, Pass.Years);
  const variants = whole(pass, Pass.VariantCount);

  valueUnits(pass, policy, whole(pass, Pass.FundFactors));
  if (greeks | years | variants) project<On>(pass, policy);
  else project<Off>(pass, policy);
  writeFigures(policy, figures);
  if (whole(pass, Pass.BaseOutcomes)) copyRows(baseOutcome(pass, index), OUTCOME, Outcome.Size);
  if (years) addYears(policy, years);

  let next = figures + <usize>Figure.Outgo * ROW;
  if (greeks) next = writeFirstOrder(pass, policy, next);
  const gammas: usize =
    greeks && whole(greeks, GreekField.GammaFactors) ? whole(greeks, GreekField.IndexCount) : 0;
  if (variants) valueVariants(pass, policy, index, baseOutcome(pass, index), next + gammas * ROW);
  if (gammas) writeGammas(pass, policy, figures + <usize>Figure.Net * ROW, next);
}

/**
 * Values `count` policies from `first` in the first `live` scenarios of the loaded strip, and adds to the sums.
 * Gives −1, or policy × STRIP + lane for the first result that is not finite.
 */
export function valuePolicies(pass: usize, first: usize, count: usize, firstScenario: usize, live: i32): i32 {
  for (let index = first; index < first + count; index++) {
    const policy = whole(pass, Pass.Policies) + index * Field.Size * 8;
    if (whole(pass, Pass.Shocked)) valueShocked(pass, policy, index);
    else valueBase(pass, policy, index);
    const lane = firstFault(pass, live);
    if (lane >= 0) return <i32>index * STRIP + lane;
    tally(pass, policy, index, firstScenario, live);
  }
  return -1;
}
