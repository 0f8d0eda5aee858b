import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { SHIPPED_PRODUCTS, shippedSource } from '#product';
import { jsonSchemaOf } from './json-schemas.js';

/** Through JSON and another validator, as an editor would have it. */
function faultsBy(name) {
  const ajv = new Ajv({
    strict: false,
    validateFormats: false,
    inlineRefs: false,
    code: { optimize: false },
  });
  const accepts = ajv.compile(JSON.parse(JSON.stringify(jsonSchemaOf(name))));
  return (document) => (accepts(document) ? [] : accepts.errors);
}

const EXAMPLES = new URL('../../../examples/', import.meta.url);
const example = (file) => parse(readFileSync(new URL(file, EXAMPLES), 'utf8'));

test('the schema of a run takes every example, and one whose basis gives its market, but no mistake', () => {
  const faults = faultsBy('run');
  const specs = readdirSync(EXAMPLES, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.yaml'))
    .map(example)
    .filter(({ kind }) => kind);
  expect(specs.length).toBeGreaterThan(10);
  expect(specs.flatMap(faults)).toEqual([]);
  const { market, ...rest } = example('europe/2026q4.yaml');
  expect(faults({ ...rest, basis: 'house.yaml' })).toEqual([]);
  for (const wrong of [
    rest,
    { ...rest, market, regme: 'sam' },
    { ...rest, market: { curve: { flatRate: 3 } } },
  ])
    expect(faults(wrong)).not.toEqual([]);
});

test('that of a product takes every shipped one, short forms and all, but no mistake', () => {
  const faults = faultsBy('product');
  expect(SHIPPED_PRODUCTS.flatMap((name) => faults(parse(shippedSource(name).text)))).toEqual([]);
  const least = { product: 'p', month: 'grow', columns: { premium: null } };
  expect(faults(least)).toEqual([]);
  for (const wrong of [{ parameters: { fee: '1%' } }, { colums: {} }, { month: undefined }])
    expect(faults({ ...least, ...wrong })).not.toEqual([]);
});

test('that of a basis takes its sections and no other', () => {
  const faults = faultsBy('basis');
  const { market, assumptions, products, scenarios } = example('europe/2026q4.yaml');
  expect(faults({ market, assumptions, products })).toEqual([]);
  expect(faults({ market, scenarios })).not.toEqual([]);
  expect(() => jsonSchemaOf('bases')).toThrow('did you mean "basis"');
});
