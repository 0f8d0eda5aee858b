// Random products that use the whole language. Amounts stay near the size of an account, and every comparison and floor
// has an odd multiplier, so that no two sides tie by construction.
import fc from 'fast-check';
import { SYNTHETIC_MARKET } from '#policy';
import { readProduct } from '#product';
import { policyWith } from './fixtures.js';

const HEAD = `
columns:
  premium: { default: 0 }
  assured: {}
  rule: { oneOf: [level, rising, other] }
  dates: { list: months }
parameters: { load: 0.03, years: 7 }
tables:
  by_year: { 1: 0.06, 2: 0.04, 4: 0 }
  by_rule: { level: { 30: 0.01, 50: 0.02 }, rising: { 0: 0.03 }, other: { 45: 0, 60: 0.05 } }
  tiers: { 0: 0.02, 20011: 0.015, 60013: 0.01 }
  slope: { interpolate: true, values: { ${Array.from({ length: 14 }, (_, i) => `${i * 9001}: ${0.01 + 0.004 * Math.sin(i)}`)} } }
state: { base: 0.93 * assured, due: premium, peak: 1.07 * account, tally: 0 }
flows: { fee: rider-fee }
`;

const ELECTIONS = [
  ['paid_up', '{ rate: { 1: 0.2, 3: 0.1, 6: 0 }, already: rule == "other" }'],
  ['drawing', '{ rate: age / 100 + load }'],
];

/** Writes a product from a stream of whole numbers. Without `jumps`, nothing in it compares a scenario's values. */
function write(draws, jumps) {
  let next = 0;
  const draw = (count) => draws[next++ % draws.length] % count;
  const pick = (...choices) => {
    const choice = choices[draw(choices.length)];
    return typeof choice === 'function' ? choice() : choice;
  };
  const odd = (size = 1) => (size * (0.5 + draw(997) / 991)).toPrecision(5);
  const ifJumps = (...choices) => (jumps ? choices : []);
  const locals = [];
  const elections = ELECTIONS.slice(0, pick(0, 0, 0, 1, 1, 2));

  const condition = () =>
    pick(
      'anniversary',
      ...elections.flatMap(([name]) => [name, `not ${name}`]),
      'last_month',
      'not last_month',
      'month in dates',
      'mod(month, 3) == 1',
      'policy_year > 2 and age < 60',
      'rule in ("level", "other")',
      'premium > 0 or sex == "F"',
      ...ifJumps(
        () => `${odd()} * account > base`,
        () => `growth < ${odd(0.01)} and anniversary`,
        () => `level("bonds") >= ${odd()}`,
        'account > 0',
      ),
    );
  const rate = (depth = 2) =>
    pick(
      () => odd(0.01),
      'load',
      'mortality',
      'second_mortality',
      'by_year(policy_year)',
      'by_rule(rule, age)',
      'abs(growth)',
      'slope(account)',
      'zero_rate(years) ^ 2',
      'lapse * dynamic_lapse(base)',
      () => `0.02 * exp(-level("${pick('bonds', '6')}"))`,
      ...ifJumps('tiers(account)', () => `floor(${odd(1e-4)} * account) / 500`, 'min(tally, 9) / 200'),
      ...(depth > 0
        ? [
            () => `sqrt(${rate(depth - 1)} + 0.001) / 20`,
            () => `log(1 + ${rate(depth - 1)})`,
            () => `((1 + ${rate(depth - 1)}) ^ (1 / 12) - 1)`,
            () => `0.03 * min(1, ${money(depth - 1)} / (1 + peak))`,
            () => `if(${condition()}, ${rate(depth - 1)}, ${rate(depth - 1)})`,
          ]
        : []),
    );
  const money = (depth = 2) =>
    pick(
      'account',
      'account',
      'base',
      'peak',
      'due',
      'assured',
      ...locals,
      ...(depth > 0
        ? [
            () => `${odd()} * ${money(depth - 1)}`,
            () => `${pick('min', 'max')}(${odd()} * ${money(depth - 1)}, ${money(depth - 1)})`,
            () => `(${money(depth - 1)} + ${money(depth - 1)}) / 2`,
            () => `max(${money(depth - 1)} - ${odd(0.5)} * ${money(depth - 1)}, 0)`,
            () => `${money(depth - 1)} * (1 + ${rate(depth - 1)})`,
            () => `if(${condition()}, ${money(depth - 1)}, ${money(depth - 1)})`,
            () => `if(last_month, base * market_annuity / life_annuity(load), ${money(depth - 1)})`,
            ...ifJumps('if(account > 0, min(assured, assured * base / account), 0)'),
          ]
        : []),
    );
  const small = () =>
    pick(
      'due',
      'expense',
      () => `${rate(1)} * ${money(1)}`,
      () => `account * ${odd(0.002)}`,
    );

  function step(indent) {
    const inner = () => Array.from({ length: 1 + draw(2) }, () => step(`${indent}  `)).join('\n');
    return (
      indent +
      pick(
        () => `receive premiums = ${pick('due', small)}`,
        () => `charge ${pick('fee', 'other_fee')} = ${pick(small, small, () => `-(${odd(5)})`)}`,
        () => `spend costs = ${small()} - ${odd()}`,
        () => `credit bonuses = ${small()}`,
        () => `withdraw income = ${pick(small, () => `${odd(0.1)} * assured`)}`,
        () => `exit leaving at ${rate()} paying ${pick(money, 'surrender_value')}`,
        () => `report counted = ${pick(money, 'market_annuity', () => `-(${rate()})`)}`,
        () => `${pick('base', 'peak')} = min(${money()}, ${odd(4e5)})`,
        () => `due = due * (1 + ${rate(0)} / 12)`,
        () => `rebalance ${pick(odd(0.7), () => `30 * ${rate(1)}`)} to "6", rest to "bonds"`,
        () => `tally = tally + (${condition()})`,
        ...(indent.length < 6
          ? Array(3).fill(
              () => `if ${condition()}:\n${inner()}${pick('', () => `\n${indent}else:\n${inner()}`)}`,
            )
          : []),
      )
    );
  }
  const surrenderValue = pick(
    'account',
    'account * (1 - by_year(policy_year))',
    'max(0.97 * account, 0.5 * base)',
  );
  const steps = (count) => Array.from({ length: count }, () => step('  '));
  const before = [
    ...steps(draw(3)),
    `  noted = ${money()}${elections.map(([name]) => ` * if(${name}, 0.5, 1)`).join('')}`,
  ];
  locals.push('noted');
  const after = [
    ...steps(2 + draw(5)),
    `  charge fee = ${small()} + noted / 999`,
    `  exit deaths at mortality paying ${money()}`,
  ];
  const month = [
    ...before,
    '  grow',
    ...after,
    `  if last_month:\n    exit maturities at 1 paying max(account, ${odd()} * base)`,
  ];
  return `product: random${HEAD}elections: { ${elections.map((parts) => parts.join(': ')).join(', ')} }\nsurrenderValue: ${surrenderValue}\nmonth: |\n${month.join('\n')}\n`;
}

export const randomProduct = (jumps) =>
  fc
    .array(fc.noBias(fc.nat(1_000_002)), { minLength: 400, maxLength: 400 })
    .map((draws) => write(draws, jumps))
    .map((text) =>
      Object.assign(readProduct({ file: 'random.yaml', text }), { [fc.toStringMethod]: () => text }),
    );

const amount = (least, most) =>
  fc.noBias(fc.integer({ min: least * 100, max: most * 100 })).map((cents) => cents / 100);

export const randomHolder = fc
  .record({
    sex: fc.constantFrom('M', 'F'),
    ageMonths: fc.integer({ min: 300, max: 900 }),
    termMonths: fc.noBias(fc.integer({ min: 1, max: 32 })),
    durationMonths: fc.integer({ min: 0, max: 60 }),
    count: fc.constantFrom(1, 2.5),
    holdings: fc.array(
      fc.record({
        fund: fc.constantFrom(null, 'bonds', ...Object.keys(SYNTHETIC_MARKET.funds)),
        value: amount(1000, 30_000),
      }),
      { minLength: 1, maxLength: 7 },
    ),
    money: fc.constantFrom('empty', 'allocated', 'held', 'held', 'held'),
    terms: fc.record({
      premium: fc.oneof(fc.constant(0), amount(50, 900)),
      assured: amount(5000, 90_000),
      rule: fc.constantFrom('level', 'rising', 'other'),
      dates: fc.constantFrom([], [2, 7, 24]),
    }),
    second: fc.constantFrom({}, { second_sex: 'F', second_age: 61.5 }),
  })
  .map(({ money, holdings, terms, second, ...policy }) =>
    policyWith({
      ...policy,
      terms: { ...terms, ...second },
      holdings: holdings.map((held, i) => ({
        ...held,
        ...(money === 'empty' && { value: 0 }),
        ...(money === 'allocated' && { allocation: i === 0 ? 1 : 0 }),
      })),
    }),
  );
