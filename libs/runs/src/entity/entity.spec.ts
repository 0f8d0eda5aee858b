import { expect, test } from '@jest/globals';
import { guarantee, lossIn, refusalOf, runCapital, SAM } from '../testing/capital.js';
import { blackScholes, runInMemory } from '../testing/memory.js';

const entityOf = (runs, { books = {}, ...changes } = {}) =>
  runInMemory(
    {
      kind: 'entity',
      valuationDate: '2026-12-31',
      regime: 'solvency2',
      books: Object.keys(runs).map((name) => ({ name, run: name, ...books[name] })),
      ...changes,
    },
    runs,
  ).then(({ figures }) => figures.capital);

const rows = [60_000, 200_000, 90_000, 300_000].map((account, i) =>
  guarantee({
    id: `P${i}`,
    account,
    termMonths: 20 + 6 * i,
    deathBase: i % 2 ? 400_000 : 0,
    labels: { product: i % 2 ? 'a' : 'b' },
  }),
);

test.each([
  ['Solvency II', { regime: 'solvency2' }],
  ['SAM', SAM],
])("a book split in two has the whole book's capital under %s", async (_name, { exposures, ...filing }) => {
  const ofInsurer = {
    tax: { rate: 0.25 },
    ownFunds: { otherNetAssets: 9000 },
    modules: { concentration: 500 },
  };
  const reinsured = filing.regime === 'solvency2' && {
    reinsurance: [{ type: 'quota-share', reinsurer: 'Re', share: 0.5, flows: ['claims', 'riderFees'] }],
    counterparties: { Re: { creditQuality: 'government' } },
  };
  // The swap makes one half lose as rates rise, and the other as they fall.
  const hedges = [{ type: 'swap', side: 'receiver', notional: 90_000, rate: 0.03, years: 3 }];
  const run = (some, more) =>
    runCapital({ ...filing, exposures, ...reinsured, riskMargin: { paths: 8 }, ...more }, some);
  const [whole, first, second] = await Promise.all([
    run(rows, { hedges, entity: ofInsurer }),
    run([rows[0], rows[2]], {}),
    run([rows[1], rows[3]], { hedges }),
  ]);
  const [joined, { capital }] = [
    await entityOf({ first, second }, { ...filing, entity: ofInsurer }),
    whole.figures,
  ];
  expect(joined.tree).toEqual(
    capital.tree.map((line) => ({ ...line, value: expect.closeTo(line.value, 6) })),
  );
  for (const key of ['mcr', 'riskMargin']) expect(joined[key]).toBeCloseTo(capital[key], 6);
  expect(joined.ownFunds.total).toBeCloseTo(capital.ownFunds.total, 6);
  expect(first.figures.capital.bscr + second.figures.capital.bscr).toBeGreaterThan(1.02 * joined.bscr);
});

test("a foreign book's net assets move with its currency, and what it holds in the entity's does not", async () => {
  const market = { indices: { equity: blackScholes(0.2) } };
  const inDollars = (entity, more?) =>
    runCapital(
      { market, entity: { currency: 'USD', ...entity }, parameters: { 'mcr.absoluteFloor': 0 }, ...more },
      [rows[1]],
    );
  const books = { us: { exchangeRate: 0.9 } };
  const plain = await inDollars({});
  const net = 200_000 - plain.figures.totals.bestEstimate;
  const alone = await entityOf({ us: plain }, { books });
  expect([lossIn(alone, 'currency.USD.down'), alone.life.total]).toEqual(
    [0.25 * 0.9 * net, 0.9 * plain.figures.capital.life.total].map((value) => expect.closeTo(value, 6)),
  );
  const euros = {
    assets: [{ type: 'cash', notional: 5000, currency: 'EUR', counterparty: 'B' }],
    counterparties: { B: { creditQuality: 1 } },
  };
  expect(await refusalOf(entityOf({ us: await inDollars({}, euros) }, { books }))).toContain(
    'needs entity.reportsIn: EUR',
  );
  const withEuros = await entityOf({ us: await inDollars({ reportsIn: 'EUR' }, euros) }, { books });
  expect(withEuros.market.currency).toBeCloseTo(alone.market.currency, 6);
  expect(await refusalOf(entityOf({ us: plain }))).toContain('needs an exchangeRate to EUR');
});

test('business that is modelled elsewhere adds its losses before a direction is chosen', async () => {
  const book = await runCapital({}, [rows[0]]);
  const [up, down] = ['up', 'down'].map((direction) => lossIn(book.figures.capital, `interest.${direction}`));
  const withLosses = (losses) =>
    entityOf({ book }, { entity: { elsewhere: [{ name: 'Annuities', losses }] } });
  const { market } = await withLosses({ 'interest.up': 100 - up, 'interest.down': 40 - down, property: 7 });
  expect(market).toMatchObject({ interest: expect.closeTo(100, 6), property: 7 });
  expect(await refusalOf(withLosses({ 'interest.up': 1 }))).toContain('needs interest.down too');
  expect(await refusalOf(withLosses({ mortalty: 1 }))).toContain('did you mean "mortality"?');
});

test('books that do not belong together are refused', async () => {
  const [book, other] = await Promise.all(
    [{}, { valuationDate: '2026-09-30', parameters: { 'lapse.mass': 0.3 } }].map((changes) =>
      runCapital(changes, [rows[0]]),
    ),
  );
  expect(await refusalOf(entityOf({ book, other }))).toMatch(
    /is valued at 2026-09-30[^]*other figures than the entity for lapse.mass/,
  );
});
