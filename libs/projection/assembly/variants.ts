// One policy on other assumptions, in the pass's market.
import { Field, Figure, Method, Outcome, Pass, STRIP } from '../src/kernel/layout';
import { writeChanges, writeFigures } from './figures';
import { spreadFlows } from './flows';
import { OUTCOME, ROW, whole } from './memory';
import { project } from './project';
import { reweight, reweightExpenses } from './reweight';
import { copyRows } from './rows';
import { moves, shockUnits } from './shocked-units';
import { Off, On } from './switches';

const ASSUMPTIONS: usize = Field.Term * 8;

/** The policy's record with a variant's assumptions. */
const VARIANT = memory.data(Field.Size * 8, 64);
/** The outcome on the base's assumptions in the base's market. */
export const BASE_OUTCOME = memory.data(Outcome.Size * STRIP * 8, 64);
/** The outcome on the base's assumptions in a shocked market. */
const SHOCKED_OUTCOME = memory.data(Outcome.Size * STRIP * 8, 64);

function assumptionsOf(pass: usize, variant: usize, index: usize): usize {
  const table = whole(whole(pass, Pass.Variants), <i32>variant);
  return table + index * ASSUMPTIONS;
}

function copyFields(source: usize, first: usize, end: usize): void {
  for (let at = first; at < end; at += 8) store<u64>(VARIANT + at, load<u64>(source + at));
}

/** The set of methods that the pass's variants use for this policy, a bit each. */
function methodsOf(pass: usize, index: usize): u32 {
  let methods: u32 = 0;
  for (let variant: usize = 0; variant < whole(pass, Pass.VariantCount); variant++) {
    methods |= 1 << (<u32>whole(assumptionsOf(pass, variant, index), Field.Method));
  }
  return methods;
}

const COPYING: u32 = 1 << Method.Copy;
const REWEIGHTING: u32 = (1 << Method.ReweightExpenses) | (1 << Method.Reweight);

/**
 * Writes each variant's figures. `outcome` is that of the base's assumptions in this market, whose unit values and
 * tape are in hand as far as the variants need them.
 */
export function valueVariants(
  pass: usize,
  policy: usize,
  index: usize,
  outcome: usize,
  figures: usize,
): void {
  if (methodsOf(pass, index) & REWEIGHTING) spreadFlows<On>(policy);
  copyFields(policy, ASSUMPTIONS, Field.Size * 8);
  for (let variant: usize = 0; variant < whole(pass, Pass.VariantCount); variant++) {
    copyFields(assumptionsOf(pass, variant, index), 0, ASSUMPTIONS);
    const method = <i32>whole(VARIANT, Field.Method);
    if (method <= Method.ReweightExpenses) {
      copyRows(OUTCOME, outcome, Outcome.Size);
      if (method == Method.ReweightExpenses) reweightExpenses(VARIANT);
    } else if (method == Method.Project || !reweight(pass, policy, VARIANT)) {
      project<Off>(pass, VARIANT);
    }
    const rows = figures + variant * Figure.Size * ROW;
    writeFigures(policy, rows);
    writeChanges(policy, BASE_OUTCOME, rows);
  }
}

export function valueShocked(pass: usize, policy: usize, index: usize): void {
  const methods = methodsOf(pass, index);
  const factors = whole(pass, Pass.FundFactors);
  if (methods == COPYING && whole(pass, Pass.CurveShift) == 0 && !moves(policy, factors)) {
    valueVariants(pass, policy, index, BASE_OUTCOME, whole(pass, Pass.Figures));
    return;
  }
  shockUnits(pass, policy, factors);
  if (methods & REWEIGHTING) project<On>(pass, policy);
  else if (methods & COPYING) project<Off>(pass, policy);
  copyRows(SHOCKED_OUTCOME, OUTCOME, Outcome.Size);
  valueVariants(pass, policy, index, SHOCKED_OUTCOME, whole(pass, Pass.Figures));
}
