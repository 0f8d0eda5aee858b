import { expect, test } from '@jest/globals';
import { price } from '#highwater';

const text = `product: floor
columns: { least: {}, rate: { default: 0 } }
parameters: { fee: 0 }
flows: { fees: rider-fee }
month: |
  grow
  charge fees = account * (1 - exp(-(fee + rate) / 12))
  if last_month:
    exit maturities at 1 paying max(account, least)
`;
const life = { sex: 'M', age: 50, term_months: 60, account_value: 100 };
const common = {
  model: { type: 'black-scholes', sigma: 0.2 },
  market: { rate: 0.05 },
  assumptions: { mortality: 'none' },
};
const request = { ...common, product: { text }, policy: { ...life, least: 100 } };

test('the fair fee of a maturity floor, as a parameter or a column, is that of the closed form', async () => {
  const exact = await price({
    ...common,
    policy: { ...life, living_type: 'maturity', living_base: 100 },
    solve: 'riderFee',
  });
  const [byParameter, byColumn] = await price(['fee', 'rate'].map((solve) => ({ ...request, solve })));
  expect([exact.method, byParameter.method, byParameter.solved]).toEqual([
    expect.not.stringMatching('simulation'),
    'simulation',
    'fee',
  ]);
  expect(byParameter.riderFeeStandardError).toBeLessThan(0.03 * exact.riderFee);
  expect(Math.abs(byParameter.riderFee - exact.riderFee)).toBeLessThan(3 * byParameter.riderFeeStandardError);
  expect(byColumn.riderFee).toBeCloseTo(byParameter.riderFee, 11);
  expect(byParameter.flows.fees.presentValue).toBeCloseTo(byParameter.claims, 8);
});

test.each([
  [{ product: { file: 'floor.yaml' } }, 'product.file: cannot name a file here'],
  [{ method: 'formula' }, 'only the shipped product standard has formulas, and this is floor'],
  [{ solve: 'fe' }, 'did you mean "fee"?'],
  [{ policy: { ...life, leest: 1 } }, 'policy.leest: is not a known key; did you mean "least"?'],
  [{ policy: life }, 'there is no least column'],
  [{ product: { text: text.replace('account, least', 'acount, least') } }, 'product.text, row 9, column 37'],
])('%j is refused', (changes, message) => expect(price({ ...request, ...changes })).rejects.toThrow(message));

// The published fees of the static contract, which other methods give.
test.each([
  ['yearly', 92.41],
  ['quarterly', 95.81],
])('the fair fee of ten years of %s withdrawals is %d bp', async (withdrawal_frequency, points) => {
  const { riderFee, riderFeeStandardError } = await price({
    ...common,
    product: { name: 'term-withdrawals' },
    policy: {
      ...life,
      term_months: 120,
      yearly_withdrawal: 10,
      withdrawal_balance: 100,
      withdrawal_frequency,
    },
    solve: 'rider_fee',
    scenarios: { count: 65_536 },
  });
  expect(1e4 * riderFeeStandardError).toBeLessThan(1.2);
  expect(Math.abs(1e4 * riderFee - points)).toBeLessThan(3e4 * riderFeeStandardError);
});
