// Undiscounted cash flows by projection year.
import { EventField, Field, STRIP, Shape, YearRow } from '../src/kernel/layout';
import { ACCOUNTS, AT_RISK, WEIGHTS, addMaturityClaim, addPaid, spreadFlows } from './flows';
import { ROW, amounts, monthly, ones, whole } from './memory';
import { addRow, addWeighted, sumRows } from './rows';
import { Off } from './switches';
import { eventOf } from './tape';
import { minus } from './vector';

const YEAR_EXPOSURE = memory.data(STRIP * 8, 64);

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
    addWeighted(rowOf(years, first, YearRow.Claims), AT_RISK + row, deathRates, count);
    addWeighted(rowOf(years, first, YearRow.Expenses), WEIGHTS + row, expenses, count);
    sumRows(YEAR_EXPOSURE, ACCOUNTS + row, count);
    addRow(rowOf(years, first, YearRow.RiderFees), YEAR_EXPOSURE, amounts(policy, Field.RiderShare));
    addRow(rowOf(years, first, YearRow.BaseFees), YEAR_EXPOSURE, amounts(policy, Field.BaseShare));
    // In force at a year's end are those who open the next, so none who have matured.
    if (first + 12 <= term) addRow(rowOf(years, first, YearRow.InForce), WEIGHTS + row + 12 * ROW, ones());
  }

  const everyMonth = (whole(policy, Field.Shape) & Shape.BoundedLapse) != 0;
  const count = everyMonth ? term : whole(policy, Field.EventCount);
  for (let i: usize = 0; i < count; i++) {
    const month = everyMonth ? i + 1 : eventOf(policy, i, EventField.Month);
    addPaid(rowOf(years, month, YearRow.Claims), month, survival(policy, month));
  }
  addMaturityClaim(rowOf(years, term, YearRow.Claims), policy, survival(policy, term));
}
