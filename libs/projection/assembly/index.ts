// The projection kernel: a block of policies over a strip of scenarios. docs/performance.md gives the method.
import { Field, Figure, GreekField, Outcome, Pass, STRIP } from '../src/kernel/layout';
import { writeFigures } from './figures';
import { writeFirstOrder, writeGammas } from './greeks';
import { DEFLATORS, OUTCOME, ROW, useDeflators, whole } from './memory';
import { project } from './project';
import { copyRows } from './rows';
import { keepBaseUnits } from './shocked-units';
import { Off, On } from './switches';
import { firstFault, tally } from './tally';
import { valueUnits } from './unit-values';
import { BASE_OUTCOME, valueShocked, valueVariants } from './variants';
import { addYears } from './yearly';

export { priceBonds } from './annuity';
export { growFund, growTangent, loadDeflators, loadIndex, shiftDeflators, transpose } from './scenarios';

/** Memory from here on is the host's to lay out. */
export function heapBase(): usize {
  return __heap_base;
}

/** Writes the base's figures, then the Greeks, then the figures of the variants that keep the base's market. */
function valueBase(pass: usize, policy: usize, index: usize, shocksFollow: bool): void {
  const figures = whole(pass, Pass.Figures);
  const greeks = whole(pass, Pass.Greeks);
  const years = whole(pass, Pass.Years);
  const variants = whole(pass, Pass.VariantCount);

  valueUnits(pass, policy);
  if (greeks | years | variants) project<On>(pass, policy);
  else project<Off>(pass, policy);
  writeFigures(policy, figures);
  if (variants || shocksFollow) copyRows(BASE_OUTCOME, OUTCOME, Outcome.Size);
  if (years) addYears(policy, years);

  let next = figures + <usize>Figure.Outgo * ROW;
  if (greeks) next = writeFirstOrder(pass, policy, next);
  const gammas: usize =
    greeks && whole(greeks, GreekField.GammaFactors) ? whole(greeks, GreekField.IndexCount) : 0;
  if (variants) valueVariants(pass, policy, index, BASE_OUTCOME, next + gammas * ROW);
  if (gammas || shocksFollow) keepBaseUnits(policy);
  if (gammas) writeGammas(pass, policy, figures + <usize>Figure.Net * ROW, next);
}

/**
 * Values `count` policies from `first` in the first `live` scenarios of the loaded strip, and adds to the sums. Each
 * policy goes through the list of `passes`: the base's, and then those that start from its unit values and outcome.
 * Gives −1, or policy × STRIP + lane for the first result that is not finite.
 */
export function valuePolicies(
  passes: usize,
  passCount: i32,
  first: usize,
  count: usize,
  firstScenario: usize,
  live: i32,
): i32 {
  for (let index = first; index < first + count; index++) {
    for (let i = 0; i < passCount; i++) {
      const pass = whole(passes, i);
      const policy = whole(pass, Pass.Policies) + index * Field.Size * 8;
      useDeflators(whole(pass, Pass.CurveShift) ? whole(pass, Pass.Deflators) : DEFLATORS);
      if (i == 0) valueBase(pass, policy, index, passCount > 1);
      else valueShocked(pass, policy, index);
      const lane = firstFault(pass, live);
      if (lane >= 0) return <i32>index * STRIP + lane;
      tally(pass, policy, index, firstScenario, live);
    }
  }
  return -1;
}
