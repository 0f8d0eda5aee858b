// Undiscounted cash flows by projection year.
import { Field, STRIP, Shape, YearRow } from '../src/kernel/layout';
import {
  ACCOUNTS,
  AT_RISK,
  WEIGHTS,
  addMaturityClaim,
  addPaid,
  payingMonth,
  payingMonths,
  spreadFlows,
} from './flows';
import { ROW, amounts, monthly, ones, whole } from './memory';
import { addRow, addWeighted, fillRows } from './rows';
import { Off } from './switches';
import { both, minus } from './vector';

const YEAR_EXPOSURE = memory.data(STRIP * 8, 64);
const EQUAL_WEIGHTS = memory.data<f64>([1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]);

function rowOf(years: usize, month: usize, row: YearRow): usize {
  return years + (((month - 1) / 12) * YearRow.Size + <usize>row) * ROW;
}

function survival(policy: usize, month: usize): v128 {
  return minus(ones(), monthly(policy, Field.DeathRates, month));
}

/** Adds the last traced projection to the rows of each year. */
export function addYears(policy: usize, years: usize): void {
  spreadFlows<Off>(policy);
  const term = whole(policy, Field.Term);
  for (let first: usize = 1; first <= term; first += 12) {
    const count = min<usize>(12, term + 1 - first);
    const row = first * ROW;
    const deathRates = whole(policy, Field.DeathRates) + (first - 1) * 8;
    const expenses = whole(policy, Field.Expenses) + (first - 1) * 8;
    if (whole(policy, Field.Shape) & Shape.DeathClaims)
      addWeighted(rowOf(years, first, YearRow.Claims), AT_RISK + row, deathRates, count);
    addWeighted(rowOf(years, first, YearRow.Expenses), WEIGHTS + row, expenses, count);
    fillRows(YEAR_EXPOSURE, 1, both(0));
    addWeighted(YEAR_EXPOSURE, ACCOUNTS + row, EQUAL_WEIGHTS, count);
    addRow(rowOf(years, first, YearRow.RiderFees), YEAR_EXPOSURE, amounts(policy, Field.RiderShare));
    addRow(rowOf(years, first, YearRow.BaseFees), YEAR_EXPOSURE, amounts(policy, Field.BaseShare));
    // In force at a year's end are those who open the next, so none who have matured.
    if (first + 12 <= term) addRow(rowOf(years, first, YearRow.InForce), WEIGHTS + row + 12 * ROW, ones());
  }

  for (let i: usize = 0; i < payingMonths(policy); i++) {
    const month = payingMonth(policy, i);
    addPaid(rowOf(years, month, YearRow.Claims), month, survival(policy, month));
  }
  addMaturityClaim(rowOf(years, term, YearRow.Claims), policy, survival(policy, term));
}
