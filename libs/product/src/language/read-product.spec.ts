import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { InputError } from '#errors';
import { shapeOf } from '../compiler/specialiser.js';
import { shippedSource } from '../shipped.js';
import { PRODUCT_LIMITS } from './limits.js';
import { readProduct, tableFilesOf } from './read-product.js';

const HEAD = `product: mine
columns: { premium: {}, rule: { oneOf: [level, ratchet] }, dates: { list: months } }
tables: { penalty: { 1: 0.06 }, by_rule: { level: 1 } }
state: { base: premium }
month: |
  grow
`;
const read = (text, tables) => readProduct({ file: 'mine.yaml', text, tables });
const withSteps = (steps) => HEAD + steps.replace(/^/gm, '  ');

function faultsOf(text, tables) {
  try {
    read(text, tables);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { file } of error.faults) expect(file).toBe('mine.yaml');
    return error.faults.map(({ row, column, cause }) => `${row}:${column} ${cause}`);
  }
  return [];
}

describe('a mistake gives its line, column and cause', () => {
  it.each([
    ['x = premum', '7:7 "premum" is unknown; did you mean "premium"?'],
    ['x = account_value', '7:7 "account_value" is unknown; did you mean "account"?'],
    ['x = constructor', '7:7 "constructor" is unknown; add it to columns'],
    ['x = penlty(1)', '7:7 "penlty" is neither a table nor a function; did you mean "penalty"?'],
    ['x = y\ny = 1', '7:7 y is read before it is set on line 8; move this step down or'],
    ['x = x + 1', '7:7 x is read before it is set on line 7'],
    ['if anniversary:\n  y = 1\nx = y', '9:7 y is set on line 8 only under a condition'],
    ['x = rule == 1', '7:12 rule is a word, and is compared with a number; write one of its words in quotes'],
    [
      'x = premium == "level"',
      '7:15 "level" is a word, and is compared with a number; a column holds words only if',
    ],
    ['x = rule == "rachet"', '7:15 rule is never "rachet"; did you mean "ratchet"?'],
    ['x = rule == ratchet', '7:15 "ratchet" is unknown; put a word of rule in quotes: "ratchet"'],
    ['x = rule < "level"', '7:12 words have no order'],
    ['x = 2 * rule', '7:11 rule is a word, but a number is needed here; compare it, as in rule == "level"'],
    ['x = dates', '7:7 dates is a list of months; write month in dates'],
    ['x = by_rule(rule)', '7:15 the table by_rule has no value for "ratchet"'],
    ['x = penalty(1, 2)', '7:7 the table penalty has 1 key, but is given 2'],
    ['x = premium(2)', '7:7 premium is a value, not a table; to multiply'],
    ['x = max(1)', '7:7 max is given 1 argument; write max(a, b)'],
    ['x = life_annuity(base)', '7:20 base changes from month to month, but this argument must not'],
    ['if premium:\n  x = 1', '7:6 a condition is needed here, not a number; compare it, as in premium > 0'],
    [
      'if premium = 1:\n  x = 1',
      '7:14 expected ":", as in if anniversary:, but found "="; write == to compare',
    ],
    ['if anniversary:\nx = 1', '7:18 the steps of a block go on the lines below it, indented'],
    ['if anniversary:\n    x = 1\n  y = 1', '9:5 this step does not line up'],
    ['if anniversary:\n  grow', '8:5 grow must stand outside any if'],
    ['grow', '7:3 the month already grows on line 6'],
    ['else:\n  x = 1', '7:3 this else lines up with no if'],
    ['recieve x = 1', '7:3 "recieve" is not a step; did you mean "receive"?'],
    ['rebalance 1 to equity', '7:18 expected a name in quotes'],
    ['exit x at 1', '7:14 expected "paying"'],
    ['account = 1', '7:3 account is the account, which only receive'],
    [
      'premium = 1',
      '7:3 premium is a column; choose another name or, to change it month by month, add it to state',
    ],
    ['charge x = 1\nspend x = 1', '8:9 x already names the charge on line 7'],
    ['x = 1 < 2 < 3', '7:13 comparisons cannot be chained'],
    ['x = (1 +\n  2', '7:7 this bracket is never closed'],
    ['x = 2 premium', '7:9 expected a sign such as * or +, but found "premium"'],
    ['x = 2 ** 3', '7:9 "**" has no meaning here; write ^ for a power'],
    ['x = 1e999', '7:7 1e999 is too large a number'],
    ['x = `${process.exit()}`', '7:7 "`" has no meaning here'],
  ])('in the month: %j', (steps, fault) => {
    expect(faultsOf(withSteps(steps))).toEqual([expect.stringContaining(fault)]);
    expect(faultsOf(withSteps(steps).replaceAll('\n', '\r\n'))).toEqual([expect.stringContaining(fault)]);
  });

  it.each([
    ['colums: {}', '3:1 "colums" is not a key here; did you mean "columns"?'],
    ['columns: { a: { defalt: 1 } }', '3:17 "defalt" is not a key here; did you mean "default"?'],
    ['columns: { age: {} }', '3:12 every product has age'],
    ['columns: { a: { default: low } }', '3:17 "low" is not a number; for a column of words'],
    ['columns: { a: {}, a: {} }', '3:19 "a" is given twice'],
    ['columns: { a_b: {}, ab: {} }', "3:21 a file's headers could not tell ab from a_b"],
    ['parameters: { a: 5% }', '3:15 parameters.a.value: expected a number; write 1.5% as 0.015'],
    [
      'state: { a: max(1, 2) }',
      '3:20 "2)" has no value; inside { }, put quotes round any text that has a comma',
    ],
    ['state: { a: "1 + b", b: 1 }', '3:18 b has no value yet'],
    ['state: { a: mortality }', '3:13 mortality is known only within a month'],
    ['surrenderValue: >\n  account *\n  acount', '5:3 "acount" is unknown'],
    ['surrenderValue: surrender_value', '3:17 surrender_value can be read only in the month'],
    ['flows: { fee: rider-fee }', '3:10 no step is named fee'],
    ['tables: { t: { 1: 5% } }', '3:11 the table t: the value at 1 is not a number'],
    ['tables: { t: { 1: 1, 1.0: 2 } }', '3:11 the table t: there are two values at 1'],
    ['tables: { t: { file: t.csv } }', '3:11 the table t: its file t.csv was not given'],
    ['about: &a x\nstate: { a: *a }', '4:10 a product cannot use YAML aliases'],
    ['elections: { a: { rate: account } }', '3:25 an election cannot depend on account'],
    ['elections: { a: { rate: { first: 0.1 } } }', '3:19 the keys of these rates are policy years'],
    ['elections: { a: { rate: { 1: 20 } } }', 'elections.a.rate'],
    ['about: [', 'this is not valid YAML'],
  ])('in the file: %j', (keys, fault) => {
    expect(faultsOf(`product: mine\nmonth: grow\n${keys}`)).toEqual([expect.stringContaining(fault)]);
  });

  it('for every mistake of meaning at once', () => {
    expect(faultsOf(withSteps('x = nothing\ny = x + naught'))).toHaveLength(2);
  });
});

describe('a product beyond a limit is refused', () => {
  const many = (count, each) => Array.from({ length: count }, (_, i) => each(i));
  it.each([
    ['characters', `${HEAD}# ${'x'.repeat(PRODUCT_LIMITS.characters)}`],
    ['nested', withSteps(`x = ${'('.repeat(40)}1${')'.repeat(40)}`)],
    ['nested', withSteps(`x = ${'-'.repeat(900)}1`)],
    ['nested', withSteps(many(40, (i) => `${' '.repeat(i)}if anniversary:`).join('\n'))],
    ['nested', `about: ${'['.repeat(50_000)}`],
    ['names, numbers and signs;', withSteps(`x = 1${' + 1'.repeat(600)}`)],
    [
      'names, numbers and signs in all',
      `${withSteps(many(99, () => 'x = surrender_value').join('\n'))}\nsurrenderValue: 1${' + 1'.repeat(400)}`,
    ],
    ['steps', withSteps(many(501, () => 'x = 1').join('\n'))],
    ['at most 64', `product: mine\nmonth: grow\nstate: { ${many(65, (i) => `s${i}: 0`).join(', ')} }`],
    [
      'values in all',
      `product: mine\nmonth: grow\ntables: { t: { ${many(500, (i) => `${i}: { ${i}: 1 }`).join(', ')} } }`,
    ],
  ])('by name: %s', (cause, text) => {
    expect(faultsOf(text)).toEqual([expect.stringContaining(cause)]);
  });
});

describe('a product', () => {
  it('fills a table that has other keys in each row', () => {
    const table = (more) =>
      read(
        `product: p\nmonth: grow\ntables: { t: { ${more} values: { a: { 0: 1, 10: 3 }, b: { 5: 7 } } } }`,
      ).tables.get('t');
    expect([...table('').values]).toEqual([1, 1, 3, 7, 7, 7]);
    expect([...table('interpolate: true,').values]).toEqual([1, 2, 3, 7, 7, 7]);
  });

  it('names the files of its tables, and takes their entries', () => {
    const text = 'product: p\nmonth: grow\ntables: { t: { file: t.csv } }';
    expect(tableFilesOf({ file: 'p', text })).toEqual({ t: 't.csv' });
    expect([
      ...read(text, {
        t: [
          { keys: [2], value: 5 },
          { keys: [1], value: 4 },
        ],
      }).tables.get('t').values,
    ]).toEqual([4, 5]);
  });

  it('says what it reads, and where its value may jump', () => {
    const product = read(withSteps('base = base + expense\nexit x at lapse paying level("bonds")'));
    expect(product).toMatchObject({
      assumptions: new Set(['expenses', 'lapse']),
      levels: ['bonds'],
      jump: undefined,
    });
    expect(product.unread).toEqual(['rule', 'dates', 'penalty', 'by_rule']);
    expect(read(withSteps('x = penalty(base) + floor(age)')).jump).toBeUndefined();
    expect(read(withSteps('x = penalty(base)\ncharge fee = 1\nbase = fee')).jump).toEqual({
      line: 7,
      column: 7,
    });
  });
});

describe('any text gives a product that compiles, or a fault with its place', () => {
  const { text } = shippedSource('standard');
  const pieces = [
    ...new Set(text.match(/\w+|"[\w-]+"|\s+|./g)),
    'market_annuity',
    'level("x")',
    '__proto__',
    '\t',
    '\0',
    '😀',
    '&a',
    '*a',
    '!!',
    '?',
  ];
  const edit = fc.tuple(
    fc.noBias(fc.nat(text.length)),
    fc.nat(12),
    fc.array(fc.constantFrom(...pieces), { maxLength: 2 }),
  );
  const wordFor = fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(...pieces));
  const [start, end] = [text.indexOf('month: |'), text.indexOf('tests:')];
  it.each([
    ['at random', fc.string({ unit: 'binary' }), 300],
    [
      'made of its own pieces',
      fc
        .array(fc.constantFrom(...pieces), { maxLength: 12 })
        .map((words) => withSteps(`x = ${words.join(' ')}`)),
      600,
    ],
    [
      'cut and spliced',
      fc
        .array(edit, { minLength: 1, maxLength: 3 })
        .map((edits) =>
          edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put.join('') + all.slice(at + cut), text),
        ),
      150,
    ],
    [
      'with one name changed',
      wordFor.map(([which, word]) => {
        const names = [...text.slice(start, end).matchAll(/\w+/g)];
        const { index, 0: name } = names[which % names.length];
        return text.slice(0, start + index) + word + text.slice(start + index + name.length);
      }),
      150,
    ],
  ])('%s', (_, texts, numRuns) => {
    const property = fc.property(texts, (given) => {
      const faults = faultsOf(given);
      for (const fault of faults) expect(fault).toMatch(/^[1-9]\d*:[1-9]\d* \S/);
      if (faults.length === 0) expect(shapeOf(read(given), () => 1).totals.claims).toBeDefined();
    });
    fc.assert(property, { seed: 16, numRuns: numRuns * Number(process.env.HIGHWATER_FUZZ_ROUNDS ?? 1) });
  });
});

it.each(['max(account, 10,000)', 'min(account, 0,5)'])('refuses the comma in %s', (formula) => {
  const text = `product: p\nmonth: |\n  grow\n  charge fees = ${formula}`;
  expect(() => readProduct({ file: 'p.yaml', text })).toThrow('a number has no comma');
});

it("matches a table's words as any other name", () => {
  const text =
    'product: p\ncolumns: { plan: { oneOf: [gold] } }\ntables: { t: { Gold: 1 } }\nmonth: |\n  grow\n  charge fees = t(plan)';
  expect(readProduct({ file: 'p.yaml', text }).unread).toEqual([]);
});
