// What the manual shows must be what the product takes.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse, stringify } from 'yaml';
import { entriesOf, readProduct } from '#product';
import { parseSpec, validate } from '#runs';
import { priceRequestSchema } from '../libs/highwater/src/request.js';
import { blocksOf, PAGES, textOf } from './support/manual.js';
import { ROOT } from './support/processes.js';
import { tinySpec } from './support/tiny.js';

const VALUATION = tinySpec('book.csv');
const CAPITAL = { ...VALUATION, regime: 'solvency2' };
const { market, assumptions } = VALUATION;
const SMALLEST_PRODUCT = {
  product: 'shown',
  columns: { guarantee_fee: {}, guarantee_base: {}, status: { oneOf: ['paying', 'paid-up'] } },
  month: 'grow',
};

/** A page may show a part of a specification. Each part is put where it belongs, by its first key. */
function specificationWith(part) {
  const [key] = Object.keys(part);
  if (['entity', 'calibration'].includes(part.kind)) return part;
  if (key === 'type')
    return part.type === 'hull-white'
      ? { ...VALUATION, market: { ...market, rates: part } }
      : { ...VALUATION, market: { ...market, indices: { equity: { model: part } } } };
  if (key === 'market' || key === 'curve')
    return { ...VALUATION, market: { ...market, ...(part.market ?? part) } };
  if (key === 'extrapolation')
    return { ...VALUATION, market: { ...market, curve: { file: 'curve.csv', ...part } } };
  if (key === 'overrides') return { ...VALUATION, assumptions: { ...assumptions, ...part } };
  if (key === 'hedging')
    return {
      ...VALUATION,
      kind: key,
      hedging: { strategies: [{ name: 'a', type: 'none' }], ...part.hedging },
    };
  const isCapital = [undefined, 'projection'].includes(part.kind);
  return { ...(isCapital ? { ...CAPITAL, kind: 'quarter' } : VALUATION), ...part };
}

function check({ page, text }) {
  const part = parse(text);
  if ('product' in part) return readProduct({ file: page, text });
  if (page === 'docs/product-language.md') {
    const tables = part.tables && { death_rate: entriesOf({ 0: 0.01 }) };
    return readProduct({ file: page, text: stringify({ ...SMALLEST_PRODUCT, ...part }), tables });
  }
  return 'model' in part
    ? validate(priceRequestSchema, part, page)
    : parseSpec(specificationWith(part), page);
}

const shown = PAGES.flatMap(blocksOf).filter(({ language }) => ['yaml', 'json'].includes(language));

test.each(shown.map((block) => [block.page, block.text.trim().split('\n')[0].slice(0, 40), block]))(
  '%s shows a valid "%s"',
  (_page, _start, block) => expect(() => check(block)).not.toThrow(),
);

test('a mistake in any kind of block is found', () => {
  expect(shown.length).toBeGreaterThan(PAGES.length / 2);
  for (const [page, text] of [
    ['README.md', 'product: a\nmonth: |\n  grow\n  charge fee = acount'],
    ['docs/product-language.md', 'checks: { a: nothing > 0 }'],
    ['docs/credit.md', 'reinsurance: [{ type: quota }]'],
    ['docs/curves.md', 'extrapolation: { method: smith }'],
    ['docs/pricing.md', 'model: { type: merton }'],
  ])
    expect(() => check({ page, text })).toThrow();
});

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link leads somewhere, and the README lists every page', () => {
  const broken = PAGES.flatMap((page) =>
    [
      ...textOf(page)
        .replace(/^```.*?^```$/gms, '')
        .replace(/`[^`\n]*`/g, '')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`](${page})`))).toEqual([]);
});
