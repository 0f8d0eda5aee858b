import { ageInMonths, MAX_TERM_MONTHS, type Policy } from '#policy';
import {
  compareDates,
  daysToAnniversary,
  isoDate,
  projectionMonth,
  wholeMonths,
  type CalendarDate,
} from '../table/dates.js';
import type { Column } from '../table/header.js';
import type { Fields } from '../fields.js';

const GREATEST_AGE = 130;

export interface TimingColumns {
  readonly age?: Column;
  readonly birthDate?: Column;
  readonly termMonths?: Column;
  readonly maturityDate?: Column;
  readonly durationMonths?: Column;
  readonly issueDate?: Column;
  readonly issueAge?: Column;
  readonly termYears?: Column;
  /** From issue to maturity. */
  readonly policyTermYears?: Column;
}

export type Timing = Pick<Policy, 'ageMonths' | 'termMonths' | 'durationMonths'>;

/** Age, term and duration at `today`. A figure that is at fault, or needs a date that is not known, is NaN. */
export function readTiming(fields: Fields, columns: TimingColumns, today: CalendarDate | undefined): Timing {
  const [birth, issue, maturity] = [columns.birthDate, columns.issueDate, columns.maturityDate].map(
    (column) => fields.cells.date(fields.row, column),
  );
  if (issue && maturity && compareDates(maturity, issue) <= 0) {
    fields.fault(
      columns.maturityDate,
      `the policy matures on ${isoDate(maturity)}, but was issued on ${isoDate(issue)}`,
    );
  }
  const { issueAge, termYears, policyTermYears } = columns;
  const durationMonths = readDuration(fields, columns, issue, today) ?? NaN;
  const elapsed =
    fields.filled(columns.durationMonths) || !fields.filled(columns.issueDate) || (issue && today)
      ? durationMonths
      : NaN;
  if ((issueAge ?? policyTermYears) && !fields.filled(columns.issueDate))
    fields.require(columns.durationMonths ?? columns.issueDate);
  const inYears = termYears ?? policyTermYears;
  const ageMonths =
    (issueAge ? ageFromIssue(fields, issueAge, elapsed) : readAge(fields, columns, birth, today)) ?? NaN;
  const termMonths =
    (inYears
      ? termFromYears(fields, inYears, termYears ? 0 : elapsed, durationMonths)
      : readTerm(fields, columns, maturity, today)) ?? NaN;
  // An age in whole years may be up to eleven months short of the exact one.
  const beforeBirth = birth && issue ? compareDates(issue, birth) < 0 : durationMonths >= ageMonths + 12;
  if (beforeBirth)
    fields.fault(
      issue ? columns.issueDate : columns.durationMonths,
      'the policy was issued before the life was born',
    );
  const timing = { ageMonths, termMonths, durationMonths };
  if (!issue || !today) return timing;
  if (maturity)
    return endingAtMaturity(fields, columns.maturityDate, timing, daysToAnniversary(issue, maturity));
  if (!inYears && (durationMonths + termMonths) % 12 === 11)
    fields.warn(
      columns.termMonths,
      'the term ends a month before an anniversary, which is then not counted; if it was rounded down, give maturity_date',
    );
  return timing;
}

/** A month's events all come at its end, so the last month must not hold an anniversary that follows the maturity. */
function endingAtMaturity(
  fields: Fields,
  column: Column | undefined,
  timing: Timing,
  daysShort: number,
): Timing {
  const { termMonths, durationMonths } = timing;
  const overruns = daysShort > 0 && daysShort <= 31 && (durationMonths + termMonths) % 12 === 0;
  if (overruns || daysShort === 1)
    fields.warn(
      column,
      'the policy matures just before an anniversary, which is not counted; if its roll-up, ratchet or withdrawal is due, give the anniversary as the maturity date',
    );
  if (!overruns) return timing;
  return termMonths > 1
    ? { ...timing, termMonths: termMonths - 1 }
    : { ...timing, durationMonths: durationMonths - 1 };
}

/** Months since a date, such that its anniversaries come in their own months of the projection. */
const monthsSince = (date: CalendarDate, today: CalendarDate): number => 0 - projectionMonth(today, date);

function ageFromIssue(fields: Fields, column: Column, elapsed: number): number | undefined {
  const years = fields.require(column) ? fields.amount(column) : undefined;
  if (years === undefined) return undefined;
  if (years + (elapsed || 0) / 12 > GREATEST_AGE)
    return fields.fault(column, `${years} gives an age over ${GREATEST_AGE}`);
  return ageInMonths(years) + elapsed;
}

function termFromYears(
  fields: Fields,
  column: Column,
  elapsed: number,
  duration: number,
): number | undefined {
  const years = fields.require(column) ? fields.amount(column) : undefined;
  if (years === undefined) return undefined;
  // Two decimals of a year, such as 0.33, are within this of the months that they stand for.
  let whole = Math.floor(12 * years + 0.06);
  if (12 * years - whole > 0.06) {
    const up = (duration + whole - elapsed) % 12 === 11 && duration > elapsed;
    if (up) whole++;
    fields.warn(
      column,
      `the term is rounded ${up ? 'up to the anniversary in its last month' : 'down to whole months'}`,
    );
  }
  if (whole - (elapsed || 0) > MAX_TERM_MONTHS)
    return fields.fault(
      column,
      `${years} years is over the longest term, ${MAX_TERM_MONTHS / 12}; if it stands for whole life, write a real term`,
    );
  const months = whole - elapsed;
  return months < 1 ? fields.fault(column, `the policy has matured: ${months} months are left`) : months;
}

function readAge(
  fields: Fields,
  { age, birthDate }: TimingColumns,
  birth?: CalendarDate,
  today?: CalendarDate,
): number | undefined {
  if (!fields.filled(birthDate)) fields.require(age ?? birthDate);
  const years = fields.amount(age);
  if (years !== undefined && years > GREATEST_AGE)
    return fields.fault(age, `${years} is not an age in years`);
  if (!birth || !today) return years === undefined ? undefined : ageInMonths(years);

  if (compareDates(birth, today) > 0)
    return fields.fault(birthDate, `${isoDate(birth)} is after the valuation date`);
  const months = monthsSince(birth, today);
  if (months > 12 * GREATEST_AGE)
    return fields.fault(birthDate, `${isoDate(birth)} gives an age over ${GREATEST_AGE}`);
  if (years === undefined || Math.abs(years * 12 - months) < 1.1) return months;
  if (years !== Math.floor(months / 12) && years !== Math.round(months / 12)) {
    return fields.fault(
      age,
      `${years} disagrees with the birth date, which gives ${+(months / 12).toFixed(2)}`,
    );
  }
  fields.warn(age, 'the age is in whole years, so the exact age from the birth date is used');
  return months;
}

function readTerm(
  fields: Fields,
  { termMonths, maturityDate }: TimingColumns,
  maturity?: CalendarDate,
  today?: CalendarDate,
): number | undefined {
  const tooLong = `the term is over ${MAX_TERM_MONTHS} months, the longest that can be projected`;
  if (!fields.filled(maturityDate)) fields.require(termMonths ?? maturityDate);
  const stated = fields.whole(termMonths);
  if (stated !== undefined && stated < 1)
    return fields.fault(termMonths, `the policy has matured: ${stated} months are left`);
  if (stated !== undefined && stated > MAX_TERM_MONTHS) return fields.fault(termMonths, tooLong);
  if (!maturity || !today) return stated;

  if (compareDates(maturity, today) <= 0) {
    return fields.fault(
      maturityDate,
      `the policy matured on ${isoDate(maturity)}, and the valuation date is ${isoDate(today)}`,
    );
  }
  const whole = wholeMonths(today, maturity);
  const months = Math.max(projectionMonth(today, maturity), 1);
  if (months > MAX_TERM_MONTHS) return fields.fault(maturityDate, tooLong);
  // The policy is in force and its maturity claim is due, which a term of no months would leave out.
  if (whole === 0)
    fields.warn(maturityDate, 'less than a whole month is left, so the policy is projected for one month');
  if (stated === undefined || stated === months || stated === whole) return months;
  return fields.fault(termMonths, `${stated} disagrees with the maturity date, which gives ${months}`);
}

function readDuration(
  fields: Fields,
  { durationMonths, issueDate }: TimingColumns,
  issue?: CalendarDate,
  today?: CalendarDate,
): number | undefined {
  const stated = fields.whole(durationMonths);
  if (stated !== undefined && stated < 0) return fields.fault(durationMonths, `${stated} is negative`);
  if (!issue || !today) return stated ?? 0;

  if (compareDates(issue, today) > 0)
    return fields.fault(issueDate, `${isoDate(issue)} is after the valuation date`);
  const months = monthsSince(issue, today);
  if (stated === undefined || stated === months || stated === wholeMonths(issue, today)) return months;
  return fields.fault(durationMonths, `${stated} disagrees with the issue date, which gives ${months}`);
}
