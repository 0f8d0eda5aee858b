import { beforeAll, expect, test } from '@jest/globals';
import {
  accountOf,
  atForwards,
  atPrices,
  BOOK,
  close,
  flaggedIn,
  month,
  NOW,
  outgoOf,
  pricesFile,
  roll,
  stepsOf,
  THEN,
  total,
  valueOf,
} from '../testing/two-quarters.js';

const MOVEMENTS = `policy_id,type,date,amount,count,fund,to_fund
P5,death,2026-12-10,,2,,
P6,surrender,2026-12-31,,20,,
P7,lapse,2026-12-31,,3,,
P20,top-up,2026-10-31,500,,safe,
P21,withdrawal,2026-11-30,100,,growth,
P22,switch,2026-10-31,200,,growth,safe
P23,regular premium,2026-10-31,99,,,`;
const LEFT = { P5: 2, P6: 20, P7: 3 };
const MOVES = { P20: [1, 0, 500], P21: [2, -100, 0], P22: [1, -200, 200] };
const moved = (row, j) => {
  const [when, growth, safe] = MOVES[row.id] ?? [];
  return j === when
    ? { ...row, funds: { growth: row.funds.growth + growth, safe: row.funds.safe + safe } }
    : row;
};
const alive = BOOK.filter(({ term }) => term > 3);
const staying = alive
  .map((row) => ({ ...row, count: row.count - (LEFT[row.id] ?? 0) }))
  .filter(({ count }) => count);
const onPrices = (move) => staying.map((row) => roll(row, atPrices, THEN, 3, move).row);
/** The administration system has raised one base by its top-up. */
const continuing = onPrices(moved).map((row) => (row.id === 'P20' ? { ...row, base: row.base + 500 } : row));
const entrant = { ...BOOK[30], id: 'N1', duration: 1, count: 5 };
const clean = [...continuing, entrant];
let first;

const next = (rows, changes, files) =>
  close(
    'next.csv',
    rows,
    NOW,
    {
      valuationDate: '2026-12-31',
      previous: 'first',
      fundPrices: 'prices.csv',
      movements: 'moves.csv',
      ...changes,
    },
    { first, 'prices.csv': pricesFile, 'moves.csv': MOVEMENTS, ...files },
  );
const entity = (otherNetAssets) => ({ symmetricAdjustment: 0, ownFunds: { otherNetAssets } });
const near = (value) => expect.closeTo(value, 6);

beforeAll(async () => {
  first = await close('book.csv', BOOK, THEN, { entity: entity(10_000) });
});

test('each step is its true value, and a clean quarter flags nothing', async () => {
  const result = await next(clean);
  const steps = stepsOf(result);
  const market = { ...THEN, rate: NOW.rate };
  // As expected, the funds keep their opening proportions.
  const expected = staying.map((row) => {
    const later = roll(row, () => atForwards(THEN), THEN).row;
    const scale = accountOf(later) / accountOf(row);
    return { ...later, funds: { growth: row.funds.growth * scale, safe: row.funds.safe * scale } };
  });
  expect(
    Object.fromEntries(Object.values(steps).map(({ step, bestEstimate }) => [step, bestEstimate])),
  ).toEqual({
    time: near(valueOf(expected, THEN) - valueOf(staying, THEN)),
    markets: near(valueOf(onPrices(), market) - valueOf(expected, THEN)),
    elections: 0,
    movements: near(valueOf(continuing, market) - valueOf(onPrices(), market)),
    data: near(0),
    assumptions: near(valueOf(continuing, NOW) - valueOf(continuing, market)),
    exits: near(valueOf(staying, THEN) - valueOf(BOOK, THEN)),
    newBusiness: near(valueOf([entrant], NOW)),
    unexplained: near(0),
  });
  const bases = [market, { ...market, force: NOW.force }, { ...NOW, lapse: THEN.lapse }, NOW];
  const [mortality, expenses, lapse] = [1, 2, 3].map((i) =>
    near(valueOf(continuing, bases[i]) - valueOf(continuing, bases[i - 1])),
  );
  expect(
    Object.fromEntries(steps.assumptions.parts.map(({ part, bestEstimate }) => [part, bestEstimate])),
  ).toEqual({ mortality, annuitants: 0, expenses, lapse, products: 0 });
  expect([flaggedIn(result), result.warnings]).toEqual([[], []]);

  const { experience, markets, variation, change } = result.figures.analysisOfChange;
  const expectedOf = (cause) =>
    near(total(BOOK.map((row) => 20 * roll(row, () => atForwards(THEN), THEN)[cause])));
  expect(experience.slice(0, 3)).toMatchObject([
    { cause: 'deaths', expected: expectedOf('deaths'), actual: 2 },
    { cause: 'surrenders', expected: expectedOf('surrenders'), actual: 23 },
    { cause: 'maturities', actual: 40 },
  ]);
  const [growth, safe] = [0.92 * Math.exp(0.0015), 1.006 * Math.exp(0.0005)];
  expect(markets.indices.map((index) => index.return)).toEqual([
    near((growth - 0.2 * safe) / 0.8 - 1),
    near(safe - 1),
  ]);
  const { opening, closing, ...headings } = variation;
  expect([closing - opening, total(Object.values(headings))]).toEqual(
    [0, 0].map(() => expect.closeTo(change.bestEstimate, 6)),
  );
  // With no volatility, all that is economic is the step of markets, but for interest within the quarter.
  expect(Math.abs(variation.economic - steps.markets.bestEstimate)).toBeLessThan(
    1e-4 * first.figures.totals.bestEstimate,
  );
});

test("own funds move by their causes, and the insurer's true cash leaves next to nothing over", async () => {
  // Each policy's true cash: all stay until December, and a death then costs its strain.
  const immortal = { ...THEN, force: 0, lapse: 0 };
  const december = (row) => month(roll(row, atPrices, THEN, 2).row, atPrices(2), THEN);
  const cash =
    -total(BOOK.map((row) => 20 * roll(row, atPrices, immortal).outgo)) - 2 * december(BOOK[5]).strain;
  const interest = 10_000 * Math.expm1(0.0075);
  const expenses = total(BOOK.map((row) => 20 * Math.min(row.term, 3) * 0.5));
  const actuals = { expenses: expenses + 100, capitalMovements: [{ amount: -700, reason: 'Dividend' }] };
  const change = async (more) =>
    (await next(clean, { entity: entity(10_000 + cash + interest - 700 - 100 + more), actuals })).figures;
  const { analysisOfChange, capital } = await change(0);
  const lines = Object.fromEntries(analysisOfChange.ownFunds.lines.map((line) => [line.cause, line]));
  const part = (cause, name) => lines[cause].parts.find((each) => each.part === name).amount;
  const forward = BOOK.map((row) => roll(row, () => atForwards(THEN), THEN));
  expect(part('expected', 'margins')).toBeCloseTo(-20 * total(forward.map(({ outgo }) => outgo)), 6);
  const released = total(
    forward.map(
      ({ row, surrenders }) =>
        ((LEFT[row.id] && row.id !== 'P5' ? LEFT[row.id] : 0) - 20 * surrenders) * outgoOf(row, THEN),
    ),
  );
  expect(part('experience', 'expenses')).toBeCloseTo(-100, 6);
  // The rest is the few months' fees of those who were expected to leave.
  expect(Math.abs(part('experience', 'surrenders') - released)).toBeLessThan(20);
  expect(lines.riskMargin.amount).toBe(first.figures.capital.riskMargin - capital.riskMargin);
  expect(Math.abs(lines.other.amount)).toBeLessThan(1e-3 * Math.abs(cash));
  expect((await change(250)).analysisOfChange.ownFunds.lines.at(-1).amount).toBeCloseTo(
    lines.other.amount + 250,
    6,
  );
  expect(analysisOfChange.scr[0]).toMatchObject({
    key: 'scr',
    previous: first.figures.capital.scr,
    current: capital.scr,
  });
});

const ERRORS = {
  P10: (row) => ({ ...row, funds: { growth: 10 * row.funds.growth, safe: 10 * row.funds.safe } }),
  P11: (row) => ({ ...row, base: 3 * row.base }),
  P12: (row) => ({ ...row, age: row.age + 120 }),
  P13: (row) => ({ ...row, sex: 'M' }),
  P14: () => [],
  P15: (row) => [row, { ...row, id: 'P15b' }],
  P16: (row) => ({ ...row, count: 40 }),
  P17: (row) => ({ ...row, funds: { growth: row.funds.safe, safe: row.funds.growth } }),
  P18: (row) => ({ ...row, duration: 0 }),
  P20: (row) => ({ ...row, death: 3 * row.death }),
};
const FLAGGED = Object.keys(ERRORS).map((id) => (id === 'P15' ? 'P15b' : id));
const damaged = clean.flatMap((row) => ERRORS[row.id]?.(row) ?? row);

test('each seeded error is flagged by policy, and none reaches the step of markets', async () => {
  const result = await next(damaged);
  expect(flaggedIn(result)).toEqual(FLAGGED);
  const whole = await next(clean.filter(({ id }) => id !== 'P14'));
  expect(stepsOf(result).markets.bestEstimate).toBeCloseTo(stepsOf(whole).markets.bestEstimate, 6);
  const market = { ...THEN, rate: NOW.rate };
  const effects = continuing
    .filter(({ id }) => ['P10', 'P11', 'P17', 'P20'].includes(id))
    .map((row) => [row.id, valueOf([ERRORS[row.id](row)], market) - valueOf([row], market)]);
  expect(
    result.policies.filter((row) => row.flaggedBestEstimate).map((row) => [row.id, row.flaggedBestEstimate]),
  ).toEqual(effects.map(([id, effect]) => [id, near(effect)]));
  expect(stepsOf(result).data.bestEstimate).toBeCloseTo(total(effects.map(([, effect]) => effect)), 6);
  const named = result.figures.data.checks.flatMap(({ flagged }) => flagged);
  expect(named).toContainEqual({ id: 'P10', ratio: near(10) });
  expect(named).toContainEqual({ id: 'P11', field: 'living_base', ratio: near(3) });
});

test('with no prices the returns come from the books, whatever a few rows say', async () => {
  const result = await next(damaged, { fundPrices: undefined });
  expect(result.figures.analysisOfChange.markets.funds).toMatchObject([
    { name: 'growth', return: near(-0.08), source: 'book' },
    { name: 'safe', return: near(0.006), source: 'book' },
  ]);
  expect(flaggedIn(result)).toEqual(FLAGGED);
  expect(flaggedIn(await next(clean, { fundPrices: undefined }))).toEqual([]);
});

test('without its movements, the money that moved is flagged', async () => {
  const result = await next(clean, { movements: undefined });
  expect(flaggedIn(result)).toEqual(['P20', 'P21', 'P22', 'P6']);
  expect(result.figures.analysisOfChange.experience[0].cause).toBe('leavers');
});

test('movements and prices that do not fit are flagged or refused', async () => {
  const more = (lines) => next(clean, {}, { 'moves.csv': `${MOVEMENTS}\n${lines}` });
  expect(flaggedIn(await more('P30,death,,,,,\nX9,surrender,,,,,'))).toEqual(['P30', 'X9']);
  await expect(more('P30,death,2027-01-02,,,,\nP31,premium,,5,,bold,')).rejects.toThrow(
    /moves.csv, row 9, column "?date[^]*row 10, column "?fund"?: the market has no fund or index "bold"/,
  );
  await expect(more('P30,switch,,5,,safe,')).rejects.toThrow(/row 9.*a switch needs a fund and a to_fund/);
  await expect(next(clean, {}, { 'prices.csv': pricesFile.replace('12-31', '12-15') })).rejects.toThrow(
    /prices.csv.*growth.*no price for 2026-12-31/,
  );
});

test('the supervisor’s analysis closes on the balance sheet’s best estimate, manual adjustments included', async () => {
  const adjustments = [{ amount: 500, reason: 'A known error' }];
  const { totals, analysisOfChange } = (await next(clean, { entity: { ...entity(0), adjustments } })).figures;
  const { closing, other } = analysisOfChange.variation;
  expect([closing, other]).toEqual([near(totals.bestEstimate + 500), near(500)]);
});

test('a withdrawal of more than the account is flagged, whatever its date', async () => {
  const files = { 'moves.csv': `${MOVEMENTS}\nP25,withdrawal,2026-11-15,1000000,,,` };
  expect(flaggedIn(await next(clean, {}, files))).toEqual(['P25']);
});

test('a book in another unit is named, and does not pass quietly for a return', async () => {
  const inCents = clean.map((row) => ({
    ...row,
    funds: { growth: 100 * row.funds.growth, safe: 100 * row.funds.safe },
  }));
  expect((await next(inCents, { fundPrices: undefined })).warnings.join()).toMatch(
    /growth has been multiplied by 9\d/,
  );
});

test('a surrender before maturity saves the guarantee, in the last month too', async () => {
  const due = { ...BOOK[0], id: 'D', term: 2, funds: { growth: 0, safe: 1000 }, base: 5000 };
  const [other] = clean;
  const earlier = await close('book.csv', [due, BOOK.find(({ id }) => id === other.id)], THEN);
  for (const date of ['2026-10-20', '2026-11-20', '']) {
    const files = { first: earlier, 'moves.csv': `policy_id,type,date,count\nD,surrender,${date},10` };
    const { lines } = (await next([other], {}, files)).figures.analysisOfChange.ownFunds;
    const { parts } = lines.find(({ cause }) => cause === 'experience');
    // Ten are not paid about 4,000 each. A fraction of one was expected to leave anyway.
    expect(parts.find(({ part }) => part === 'surrenders').amount / 40_000).toBeCloseTo(1, 1);
  }
});
