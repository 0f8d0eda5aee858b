import { GAN_VALDEZ_PRODUCTS, POLICY_DEFAULTS, STANDARD_COLUMNS, type Holding } from '#policy';
import { compareDates, isoDate, type CalendarDate } from '../table/dates.js';
import { keyOf, type Column } from '../table/header.js';
import type { Table } from '../table/table.js';
import { POLICY_COLUMNS } from './columns.js';
import { choices, FEE, ROLLUP, SEX_CHOICES, WITHDRAWAL, type Fields } from '../fields.js';
import { columnsNamed, requireColumn, warnOfLookalikes, type Layout } from './layout.js';
import { readTiming } from './timing.js';

const REQUIRED = ['recordID', 'gender', 'productType', 'birthDate', 'issueDate', 'matDate', 'gbAmt'] as const;
const ZERO_IF_ABSENT = ['baseFee', 'riderFee', 'rollUpRate', 'wbWithdrawalRate', 'gmwbBalance'] as const;
export const GAN_VALDEZ_COLUMNS = [...REQUIRED, ...ZERO_IF_ABSENT, 'survivorShip', 'currentDate'] as const;

const PRODUCT_CHOICES = choices(Object.keys(GAN_VALDEZ_PRODUCTS));

interface FundSlot {
  readonly name: string;
  readonly value: Column;
  readonly number?: Column;
  readonly fee?: Column;
}

export function ganValdezLayout(table: Table): Layout {
  const c = columnsNamed(table, GAN_VALDEZ_COLUMNS);
  for (const [name, column] of Object.entries(c)) if (column) table.readAs.set(column, name);
  const slots = table.columns
    .flatMap((value): FundSlot[] => {
      const name = /^fundvalue([1-9]\d*)$/.exec(value.key)?.[1];
      return name
        ? [{ name, value, number: table.column(`fundnum${name}`), fee: table.column(`fundfee${name}`) }]
        : [];
    })
    .sort((a, b) => +a.name - +b.name);
  const slotColumns = slots.flatMap(({ value, number, fee }) => [value, number, fee]);
  const known = new Set([...Object.values(c), ...slotColumns]);
  const others = table.columns.filter((column) => !known.has(column));

  for (const name of REQUIRED) requireColumn(table, name);
  if (slots.length === 0) requireColumn(table, 'FundValue1');
  for (const name of ZERO_IF_ABSENT)
    if (!c[name]) table.warnings.add({ cause: `there is no ${name} column, so it is taken as 0` });
  warnOfLookalikes(table, others, GAN_VALDEZ_COLUMNS);
  for (const { key, header } of others) {
    // An age beside the birth date is common in published extracts.
    if (key.startsWith('fund') || POLICY_COLUMNS.some((name) => name !== 'age' && keyOf(name) === key)) {
      table.warnings.add({
        column: header,
        cause: 'this is not a column of the Gan-Valdez layout, so it is kept as a label and not valued',
      });
    }
  }

  const timing = { birthDate: c.birthDate, issueDate: c.issueDate, maturityDate: c.matDate };
  let firstDate: { date: CalendarDate; row: number } | undefined;

  /** With no valuation date to meet, the rows must still agree with one another. */
  function dateOfRow(f: Fields, valuationDate?: CalendarDate): CalendarDate | undefined {
    const date = f.cells.date(f.row, c.currentDate);
    if (!date) return valuationDate;
    firstDate ??= { date, row: f.row.number };
    if (compareDates(date, valuationDate ?? firstDate.date) === 0) return date;
    const wanted = valuationDate
      ? `the valuation date, ${isoDate(valuationDate)}`
      : `${isoDate(firstDate.date)}, as on row ${firstDate.row}`;
    return f.fault(c.currentDate, `${isoDate(date)} is not ${wanted}`);
  }

  return {
    id: c.recordID,
    implied: STANDARD_COLUMNS,
    currentDate: c.currentDate,
    labels: c.productType ? [{ ...c.productType, header: 'productType' }, ...others] : others,
    checkedLater: {
      policy_id: c.recordID,
      sex: c.gender,
      age: c.birthDate,
      ...Object.fromEntries(slots.map(({ name, value }) => [`fund_${name}`, value])),
    },
    dates: [c.birthDate, c.issueDate, c.matDate, c.currentDate],
    numbers: [c.survivorShip, c.gbAmt, ...ZERO_IF_ABSENT.map((name) => c[name]), ...slotColumns],
    contract(f, valuationDate) {
      for (const column of [c.gender, c.productType, c.gbAmt, c.issueDate]) f.require(column);
      const product = GAN_VALDEZ_PRODUCTS[f.choice(c.productType, PRODUCT_CHOICES) ?? 'DBRP'];
      const { ageMonths, termMonths, durationMonths } = readTiming(f, timing, dateOfRow(f, valuationDate));
      for (const fee of [c.baseFee, c.riderFee]) {
        if (fee && !f.filled(fee)) f.warn(fee, 'the cell is empty, so it is taken as 0');
      }
      const base = f.amount(c.gbAmt) ?? 0;
      const rollup = f.rate(c.rollUpRate, ROLLUP) ?? 0;
      return {
        sex: f.choice(c.gender, SEX_CHOICES) ?? 'M',
        ageMonths,
        termMonths,
        durationMonths,
        count: f.amount(c.survivorShip) ?? POLICY_DEFAULTS.count,
        holdings: readHoldings(f, slots),
        baseFee: f.rate(c.baseFee, FEE) ?? 0,
        riderFee: f.rate(c.riderFee, FEE) ?? 0,
        deathBase: product.hasDeathBase ? base : 0,
        deathRule: product.deathRule,
        deathRollup: product.deathRule === 'rollup' ? rollup : 0,
        livingType: product.livingType,
        livingBase: product.livingType === 'none' ? 0 : base,
        livingRule: product.livingRule,
        livingRollup: product.livingRule === 'rollup' ? rollup : 0,
        stepYears: POLICY_DEFAULTS.stepYears,
        rollupCap: POLICY_DEFAULTS.rollupCap,
        accumulationMonths: POLICY_DEFAULTS.accumulationMonths,
        withdrawalRate: f.rate(c.wbWithdrawalRate, WITHDRAWAL) ?? 0,
        withdrawalBalance: f.amount(c.gmwbBalance) ?? 0,
        annuityRate: product.annuityRate,
        surrenderFloor: POLICY_DEFAULTS.surrenderFloor,
      };
    },
  };
}

function readHoldings(f: Fields, slots: readonly FundSlot[]): Holding[] {
  const stated: Holding[] = [];
  for (const slot of slots) {
    const value = f.amount(slot.value);
    const number = f.whole(slot.number);
    const fee = f.rate(slot.fee, FEE);
    if (value === undefined) continue;
    const fund = number === undefined ? slot.name : String(number);
    if (value > 0 && stated.some((holding) => holding.fund === fund && holding.value > 0)) {
      f.fault(slot.number ?? slot.value, `fund ${fund} appears twice in the row`);
    }
    stated.push(fee === undefined ? { fund, value } : { fund, value, fee });
  }
  if (!slots.some(({ value }) => f.filled(value)))
    f.fault(slots[0].value, 'the row has no fund value; write 0 for an empty account');
  const invested = stated.filter(({ value }) => value > 0);
  return invested.length > 0 ? invested : stated;
}
