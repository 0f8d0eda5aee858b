import {
  DEATH_RULES,
  LIVING_RULES,
  LIVING_TYPE_SYNONYMS,
  LIVING_TYPES,
  POLICY_DEFAULTS,
  type Holding,
} from '#policy';
import { keyOf, type Column } from '../table/header.js';
import { isNumber } from '../table/numbers.js';
import type { Table } from '../table/table.js';
import { alternativesOf } from './alternatives.js';
import { POLICY_COLUMNS, type PolicyColumn } from './columns.js';
import { choices, FEE, INTEREST, ROLLUP, SEX_CHOICES, WITHDRAWAL, type Fields } from '../fields.js';
import { columnsNamed, requireColumn, warnOfLookalikes, type Contract, type Layout } from './layout.js';
import { readTiming } from './timing.js';

type Columns = Partial<Record<PolicyColumn, Column>>;

interface FundColumns {
  readonly fund: string;
  readonly value: Column;
  readonly fee?: Column;
}

const FUND_HEADER = /^fund[\s_-]+(\S.*)$/is;
const AS_LABEL = 'if the column is a label, map label_<name> to it with columns';
const DEATH_RULE_CHOICES = choices(DEATH_RULES);
const LIVING_RULE_CHOICES = choices(LIVING_RULES);
const LIVING_TYPE_CHOICES = choices(LIVING_TYPES, LIVING_TYPE_SYNONYMS);
const GUARANTEE_CHOICES = choices([...LIVING_TYPES, 'death'], { ...LIVING_TYPE_SYNONYMS, gmdb: 'death' });

/** `own` are the columns of a run's products, which are neither funds nor labels. */
export function standardLayout(table: Table, own: readonly Column[] = []): Layout {
  const c = columnsNamed(table, POLICY_COLUMNS);
  const other = alternativesOf(table);
  // Beside an account value, words under a header such as fund_set are a label.
  const fundLabels = table.columns.filter(
    (column) =>
      c.account_value &&
      !column.stated &&
      !own.includes(column) &&
      FUND_HEADER.test(column.name) &&
      table.holdsText(column),
  );
  const funds = table.columns.flatMap((value): FundColumns[] => {
    const fund = FUND_HEADER.exec(value.name)?.[1];
    return fund === undefined || fundLabels.includes(value) || own.includes(value)
      ? []
      : [{ fund, value, fee: table.column(keyOf(`fee_${fund}`)) }];
  });
  for (const { fund, value } of funds) table.readAs.set(value, `fund_${fund}`);
  const fundColumns = funds.flatMap(({ value, fee }) => [value, fee]);
  const known = new Set([...Object.values(c), ...Object.values(other), ...fundColumns, ...own]);
  const labels = table.columns
    .filter((column) => !known.has(column))
    .map((column) => (column.stated ? { ...column, header: column.name.replace(/^label_/i, '') } : column));

  if (!c.policy_id && table.grid.format === 'Prophet')
    table.warnings.add({ cause: 'there is no policy_id column, so each model point is known by its line' });
  else requireColumn(table, 'policy_id');
  requireColumn(table, 'sex');
  if (!other.issue_age) requireColumn(table, 'age', 'birth_date');
  if (!other.term_years && !other.policy_term_years) requireColumn(table, 'term_months', 'maturity_date');
  if (funds.length === 0) requireColumn(table, 'account_value', 'fund_<name>');
  if (funds.length > 0 && other.account_fund)
    table.headerFault(`account_fund cannot be used beside "${funds[0].value.header}"`, other.account_fund);
  const unmapped = labels.filter(({ stated }) => !stated);
  warnOfLookalikes(table, unmapped, POLICY_COLUMNS);
  for (const { header } of unmapped.filter(({ name }) =>
    /^(?:fund(?!s?$)|(?:fnd|fud|fun|fnud|fudn|found)[\s_-])/i.test(name),
  )) {
    table.warnings.add({
      column: header,
      cause: fundLabels.some((column) => column.header === header)
        ? 'this holds words, so it is kept as a label; if it names the fund of the account, map account_fund to it'
        : 'this is kept as a label and not valued; the column of a fund is headed fund_<name>',
    });
  }

  const named = {
    ...c,
    living_type: c.living_type ?? other.guarantee_type,
    living_base: c.living_base ?? other.guarantee_base,
  };
  const timing = {
    age: c.age,
    birthDate: c.birth_date,
    termMonths: c.term_months,
    maturityDate: c.maturity_date,
    durationMonths: c.duration_months,
    issueDate: c.issue_date,
    issueAge: other.issue_age,
    termYears: other.term_years,
    policyTermYears: other.policy_term_years,
  };
  return {
    id: c.policy_id,
    labels,
    implied: other.guarantee_type ? ['living_type', 'living_base', 'death_base'] : [],
    checkedLater: {
      policy_id: c.policy_id,
      sex: c.sex,
      living_type: named.living_type,
      living_rule: c.living_rule,
      death_rule: c.death_rule,
      age: c.birth_date ?? c.age ?? other.issue_age,
      ...Object.fromEntries(funds.map(({ fund, value }) => [`fund_${fund}`, value])),
    },
    dates: [c.birth_date, c.maturity_date, c.issue_date],
    numbers: [
      c.age,
      c.term_months,
      c.duration_months,
      c.count,
      c.account_value,
      c.base_fee,
      c.rider_fee,
      c.death_base,
      c.death_rollup,
      c.living_base,
      c.living_rollup,
      c.step_years,
      c.rollup_cap,
      c.withdrawal_rate,
      c.withdrawal_balance,
      c.annuity_rate,
      c.surrender_floor,
      other.issue_age,
      other.term_years,
      other.policy_term_years,
      other.guarantee_base,
      ...fundColumns,
    ],
    contract(f, valuationDate, commonOnly) {
      const usual = POLICY_DEFAULTS;
      f.require(c.sex);
      for (const column of fundLabels)
        if (isNumber(f.text(column)))
          f.cells.columnFault(f.row, column, `this is a figure, but the first rows hold words; ${AS_LABEL}`);
      const sex = f.choice(c.sex, SEX_CHOICES) ?? 'M';
      const { ageMonths, termMonths, durationMonths } = readTiming(f, timing, valuationDate);
      const count = f.amount(c.count) ?? usual.count;
      const holdings = readHoldings(f, c.account_value, funds, other.account_fund);
      if (commonOnly) return { ...usual, sex, ageMonths, termMonths, durationMonths, count, holdings };
      const contract: Contract = {
        sex,
        ageMonths,
        termMonths,
        durationMonths,
        count,
        holdings,
        baseFee: f.rate(c.base_fee, FEE) ?? usual.baseFee,
        riderFee: f.rate(c.rider_fee, FEE) ?? usual.riderFee,
        deathBase: f.amount(c.death_base) ?? usual.deathBase,
        deathRule: f.choice(c.death_rule, DEATH_RULE_CHOICES) ?? usual.deathRule,
        deathRollup: f.rate(c.death_rollup, ROLLUP) ?? usual.deathRollup,
        livingType: f.choice(c.living_type, LIVING_TYPE_CHOICES) ?? usual.livingType,
        livingBase: f.amount(c.living_base) ?? usual.livingBase,
        livingRule: f.choice(c.living_rule, LIVING_RULE_CHOICES) ?? usual.livingRule,
        livingRollup: f.rate(c.living_rollup, ROLLUP) ?? usual.livingRollup,
        stepYears: f.whole(c.step_years) ?? usual.stepYears,
        rollupCap: isNone(f, c.rollup_cap) ? usual.rollupCap : (f.amount(c.rollup_cap) ?? usual.rollupCap),
        accumulationMonths: readRollovers(f, c.accumulation_months, termMonths),
        withdrawalRate: f.rate(c.withdrawal_rate, WITHDRAWAL) ?? usual.withdrawalRate,
        withdrawalBalance: f.amount(c.withdrawal_balance) ?? usual.withdrawalBalance,
        annuityRate: f.rate(c.annuity_rate, INTEREST) ?? usual.annuityRate,
        surrenderFloor: f.amount(c.surrender_floor) ?? usual.surrenderFloor,
        ...(other.guarantee_type && readGuarantee(f, other.guarantee_type, other.guarantee_base)),
      };
      if (contract.stepYears < 1 || contract.stepYears > 1000)
        f.fault(c.step_years, `${contract.stepYears} is not from 1 to 1000 years`);
      warnOfIdleTerms(f, named, contract);
      return contract;
    },
  };
}

const mayBeLabel = (table: Table, column: Column): boolean =>
  !table.grid.takesNoOptions && table.holdsText(column);

export const isNone = (f: Fields, column?: Column): boolean => f.text(column).toLowerCase() === 'none';

/** One guarantee a row, on death or on survival. */
function readGuarantee(f: Fields, typeColumn: Column, baseColumn?: Column): Partial<Contract> {
  const type = f.require(typeColumn) ? f.choice(typeColumn, GUARANTEE_CHOICES) : undefined;
  if (type === undefined || type === 'none') return {};
  const base = f.require(baseColumn) ? (f.amount(baseColumn) ?? 0) : 0;
  return type === 'death' ? { deathBase: base } : { livingType: type, livingBase: base };
}

function readHoldings(
  f: Fields,
  accountColumn: Column | undefined,
  funds: readonly FundColumns[],
  fundColumn?: Column,
): Holding[] {
  const account = f.amount(accountColumn);
  const stated: Holding[] = [];
  for (const { fund, value: valueColumn, fee: feeColumn } of funds) {
    const value = f.amount(valueColumn);
    if (value === undefined && f.filled(valueColumn) && mayBeLabel(f.cells.table, valueColumn))
      f.cells.columnFault(f.row, valueColumn, `the header makes this the money in a fund; ${AS_LABEL}`);
    const fee = f.rate(feeColumn, FEE);
    if (value !== undefined) stated.push(fee === undefined ? { fund, value } : { fund, value, fee });
  }
  if (!f.filled(accountColumn) && !funds.some(({ value }) => f.filled(value))) {
    f.fault(accountColumn ?? funds[0].value, 'the row has no account value; write 0 for an empty account');
  }
  const invested = stated.filter(({ value }) => value > 0);
  if (invested.length === 0) {
    if (account && stated.length > 0)
      f.warn(accountColumn, "the funds are all zero, so the account sits in the market's first index");
    return account || stated.length === 0
      ? [{ fund: f.text(fundColumn) || null, value: account ?? 0 }]
      : stated;
  }
  const total = invested.reduce((sum, { value }) => sum + value, 0);
  // Each figure may have been rounded to a cent.
  if (account !== undefined && Math.abs(account - total) > 0.005 * (invested.length + 1) + 1e-9 * total) {
    f.fault(
      accountColumn,
      `${account} is not the sum of the funds, ${+total.toPrecision(15)}; leave one or the other empty`,
    );
  }
  return invested;
}

export function readMonths(f: Fields, column: Column | undefined, termMonths: number): readonly number[] {
  const text = f.text(column);
  if (text === '' || isNone(f, column)) return POLICY_DEFAULTS.accumulationMonths;
  const words = text.split(/\s*;\s*|,\s+|\s+/);
  if (!words.every((word) => /^-?\d+(?:[.,]00?)?$/.test(word))) {
    return f.fault(column, `${f.shown(column)} is not a list of whole months, separated by spaces`) ?? [];
  }
  const months = words.map((word) => parseInt(word, 10)).sort((a, b) => a - b);
  const outside = months.find((month) => month < 1 || month > termMonths);
  if (outside !== undefined) {
    f.fault(
      column,
      `month ${outside} is outside the term${Number.isNaN(termMonths) ? '' : ` of ${termMonths} months`}; months count from the valuation date`,
    );
  }
  return [...new Set(months)];
}

/** Maturity is always a rollover date, and a second rollover in a month finds nothing to top up. */
const readRollovers = (f: Fields, column: Column | undefined, termMonths: number): readonly number[] =>
  readMonths(f, column, termMonths).filter((month) => month !== termMonths);

/** Terms that are valid but have no effect, which is often a sign of a column left out. */
function warnOfIdleTerms(f: Fields, c: Columns, contract: Contract): void {
  const { livingType, livingBase, livingRule, deathBase, deathRule } = contract;
  const withdraws = livingType === 'withdrawal' || livingType === 'lifetime-withdrawal';
  const idle = (column: Column | undefined, reason: string): void =>
    f.warn(column, `this has no effect, because ${reason}`);
  if (livingType === 'none' && livingBase > 0 && deathRule !== 'living')
    idle(c.living_base, 'living_type is none');
  if (livingType !== 'none' && !f.filled(c.living_base))
    f.warn(c.living_type, 'there is no living_base, so it is taken as 0');
  if (deathRule === 'living' && deathBase > 0 && deathBase !== livingBase)
    idle(c.death_base, 'death_rule is living');
  if (contract.deathRollup > 0 && !deathRule.startsWith('rollup'))
    idle(c.death_rollup, 'death_rule does not roll up');
  if (contract.livingRollup > 0 && !livingRule.startsWith('rollup'))
    idle(c.living_rollup, 'living_rule does not roll up');
  if (deathRule.startsWith('rollup') && !f.filled(c.death_rollup))
    f.warn(c.death_rule, 'there is no death_rollup, so it is taken as 0');
  if (livingRule.startsWith('rollup') && !f.filled(c.living_rollup))
    f.warn(c.living_rule, 'there is no living_rollup, so it is taken as 0');
  if (contract.rollupCap === 0 && contract.deathRollup + contract.livingRollup > 0) {
    f.warn(c.rollup_cap, 'a cap of 0 stops all roll-up; leave the cell empty for no cap');
  }
  if (contract.accumulationMonths.length > 0 && livingType !== 'accumulation')
    idle(c.accumulation_months, 'living_type is not accumulation');
  if (contract.withdrawalRate > 0 && !withdraws) idle(c.withdrawal_rate, 'living_type has no withdrawals');
  if (withdraws && contract.withdrawalRate === 0)
    f.warn(c.living_type, 'withdrawal_rate is 0, so nothing is withdrawn');
  if (livingType === 'withdrawal' && !f.filled(c.withdrawal_balance)) {
    f.warn(c.living_type, 'there is no withdrawal_balance, so nothing is guaranteed');
  }
}
