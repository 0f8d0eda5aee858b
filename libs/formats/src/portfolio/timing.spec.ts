import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { bookOf, readBook } from '../testing/read.js';

const DAY = 86_400_000;
const iso = (time) => new Date(time).toISOString().slice(0, 10);
const dayOf = (time) => new Date(time).getUTCDate();
/** A birthday or an anniversary of 29 February is kept on the 28th. */
const dayInYear = (time) => iso(time).slice(5).replace('02-29', '02-28');

/** Walks from the valuation date to maturity a day at a time, and notes the month in which each event comes. */
function calendar({ today, birth, issue, maturity }) {
  const fromMonthEnd = dayOf(today + DAY) === 1;
  const endsMonth = (time) =>
    dayOf(time + DAY) === 1
      ? fromMonthEnd || dayOf(time) <= dayOf(today) || (dayInYear(time) === '02-28' && dayOf(today) >= 28)
      : !fromMonthEnd && dayOf(time) === dayOf(today) && iso(time + DAY).slice(5) !== '02-29';
  const passed = (from) => {
    let count = 0;
    for (let time = from + DAY; time <= today; time += DAY)
      if (iso(time).slice(5) === dayInYear(from)) count++;
    return count;
  };
  const found = { age: passed(birth), policyYears: passed(issue), birthdays: [], anniversaries: [], term: 0 };
  for (let time = today + DAY, month = 1; time <= maturity; time += DAY) {
    if (iso(time).slice(5) === dayInYear(birth)) found.birthdays.push(month);
    if (iso(time).slice(5) === dayInYear(issue)) found.anniversaries.push(month);
    found.term = month;
    if (endsMonth(time) && !(time === today + DAY && iso(time).endsWith('02-29'))) month++;
  }
  return found;
}

/** Days at the edges of a month are the hard ones, and so is February. */
const dateIn = (firstYear, lastYear) =>
  fc
    .tuple(
      fc.integer({ min: firstYear, max: lastYear }),
      fc.oneof(fc.nat(11), fc.constantFrom(1, 2)),
      fc.oneof(fc.integer({ min: 1, max: 28 }), fc.integer({ min: -3, max: 1 })),
    )
    .map(([year, month, day]) => Date.UTC(year, month, day));

const policies = fc
  .record({
    birth: dateIn(2015, 2018),
    issue: dateIn(2019, 2024),
    today: dateIn(2025, 2028),
    other: dateIn(2029, 2033),
    // Most policies mature on an anniversary, and some a few days from one.
    fromAnniversary: fc.oneof(fc.constant(0), fc.integer({ min: -20, max: 3 }), fc.constant(undefined)),
  })
  .map(({ other, fromAnniversary, ...dates }) => {
    const anniversary = Date.parse(`${iso(other).slice(0, 4)}-${dayInYear(dates.issue)}`);
    return {
      ...dates,
      maturity: fromAnniversary === undefined ? other : anniversary + fromAnniversary * DAY,
    };
  })
  .filter(({ today, maturity }) => maturity > today + 62 * DAY);

const datedBook = ({ birth, issue, maturity }) =>
  bookOf({
    age: undefined,
    term_months: undefined,
    birth_date: iso(birth),
    issue_date: iso(issue),
    maturity_date: iso(maturity),
  });

test('anniversaries, birthdays and the maturity come in the months that a calendar gives', async () => {
  const seen = { onAnniversary: 0, shortened: 0 };
  const property = fc.asyncProperty(policies, async (dates) => {
    const { book, warnings } = await readBook(datedBook(dates), { valuationDate: iso(dates.today) });
    const { ageMonths, durationMonths, termMonths } = book[0];
    const right = calendar(dates);
    const every12 = (since, last) =>
      Array.from({ length: last }, (_, j) => j + 1).filter((j) => (since + j) % 12 === 0);

    expect([Math.floor(ageMonths / 12), Math.floor(durationMonths / 12)]).toEqual([
      right.age,
      right.policyYears,
    ]);
    expect(every12(durationMonths, termMonths)).toEqual(right.anniversaries);
    // A birthday in the last month changes no rate.
    expect(every12(ageMonths, right.term - 1)).toEqual(right.birthdays.filter((month) => month < right.term));
    // The last month is dropped only where it would bring an anniversary that follows the maturity.
    const overruns = (durationMonths + right.term) % 12 === 0 && right.anniversaries.at(-1) !== right.term;
    expect(termMonths).toBe(right.term - Number(overruns));
    if (overruns) expect(warnings).toEqual([expect.stringContaining('just before an anniversary')]);
    seen.shortened += Number(overruns);
    seen.onAnniversary += Number(right.anniversaries.at(-1) === right.term);
  });
  await fc.assert(property, { seed: 22, numRuns: Number(process.env.HIGHWATER_PROPERTY_RUNS ?? 200) });
  expect(Math.min(seen.onAnniversary, seen.shortened)).toBeGreaterThan(10);
});

const DATED = { term_months: undefined, issue_date: '2020-03-15' };

test.each([
  [{ maturity_date: '2030-03-15', term_months: 41 }, 78, 42],
  [{ maturity_date: '2030-03-15', term_months: 42 }, 78, 42],
  [{ term_years: 3.46 }, 78, 42],
  [{ issue_date: '2016-10-20', maturity_date: '2026-10-05' }, 118, 1],
])('%j has a duration of %d and a term of %d', async (change, durationMonths, termMonths) => {
  expect((await readBook(bookOf({ ...DATED, ...change }))).book[0]).toMatchObject({
    durationMonths,
    termMonths,
  });
});

test('a stated term that stops a month short of an anniversary is named', async () => {
  const { warnings } = await readBook(bookOf({ ...DATED, term_months: 41 }));
  expect(warnings).toEqual([expect.stringContaining('a month before an anniversary')]);
});
