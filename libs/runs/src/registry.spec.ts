import { expect, test } from '@jest/globals';
import { z } from 'zod';
import { describeFault } from '#errors';
import { parseSpec, runKind, runSpecSchema } from '#runs';
import { blackScholes, specOf, throughStore } from './testing/memory.js';

function faultsOf(document) {
  try {
    parseSpec(document);
    return [];
  } catch (error) {
    return error.faults.map(describeFault);
  }
}

const mortality = (value) => ({ assumptions: { mortality: value } });
const model = (value) => ({ market: { indices: { e: { model: value } } } });

test('defaults are filled in, and the result parses to itself however its keys are stored', () => {
  const { kind, spec } = parseSpec(
    specOf({ market: { indices: { z: blackScholes(0.1), a: blackScholes(0.2) } } }),
  );
  expect(kind).toBe(runKind('valuation'));
  expect(spec).toMatchObject({
    scenarios: { count: 1000, seed: 1 },
    market: { indexOrder: ['z', 'a'] },
  });
  expect(parseSpec(throughStore(spec)).spec).toEqual(spec);
});

test.each([
  [
    { kind: 'valution' },
    expect.stringMatching(/^kind: must be "valuation".*, not "valution"; did you mean "valuation"\?$/),
  ],
  [{ kind: undefined }, expect.stringMatching(/^kind: is required; expected "valuation"/)],
  [{ group_by: [] }, 'group_by: is not a known key; did you mean "groupBy"?'],
  [{ valuationDate: '2026-02-30' }, 'valuationDate: must be a date written as YYYY-MM-DD, not "2026-02-30"'],
  [{ portfolio: undefined }, 'portfolio: is required'],
  [{ portfolio: '' }, 'portfolio: must not be empty'],
  [{ portfolio: 3 }, 'portfolio: must be text or an object, not 3'],
  [
    { market: { curve: { flatrate: 0.03 } } },
    'market.curve.flatrate: is not a known key; did you mean "flatRate"?',
  ],
  [{ market: { curve: { flatRate: 3 } } }, 'market.curve.flatRate: must be below 1, not 3'],
  [{ market: { curve: { flatRate: '3%' } } }, 'market.curve.flatRate: must be a number, not "3%"'],
  [{ market: { curve: { name: 'Euro' } } }, 'market.curve.file: is required'],
  [
    { market: { curve: { flatRate: 0, file: 'c' } } },
    'market.curve.file: cannot be given together with "flatRate"',
  ],
  [{ market: { correlation: [[1, 2]] } }, 'market.correlation[0][1]: must be at most 1, not 2'],
  [
    { market: { funds: { f: { weights: {}, fee: -1e-3 } } } },
    'market.funds.f.fee: must be at least 0, not -0.001',
  ],
  [{ market: { funds: { file: 3 } } }, 'market.funds.file: must be text, not 3'],
  [{ market: { indices: {} } }, 'market.indices: must hold at least one index'],
  [{ market: { indices: undefined } }, 'market.indices: is required unless the scenarios come from a file'],
  [
    { market: { indexOrder: ['x'] } },
    'market.indexOrder: must list each key of market.indices once (equity)',
  ],
  [model(undefined), 'market.indices.e.model: is required unless the scenarios come from a file'],
  [
    model('black-scholes'),
    'market.indices.e.model: must be an object or { calibration, fit, measure }, not "black-scholes"',
  ],
  [
    model({ type: 'black-scholes', sgima: 0.2 }),
    'market.indices.e.model.sgima: is not a known key; did you mean "sigma"?',
  ],
  [model({ type: 'black-scholes', sigma: NaN }), 'market.indices.e.model.sigma: must be a number, not NaN'],
  [mortality({ makeham: { a: 0, b: 0, c: 0 } }), 'assumptions.mortality.makeham.c: must be above 0, not 0'],
  [mortality({ M: { makeham: { a: 0, b: 0 } } }), 'assumptions.mortality.M.makeham.c: is required'],
  [mortality({ multiplier: 1 }), 'assumptions.mortality: needs "M", "F", "file" or "makeham"'],
  [{ scenarios: { count: 1.5 } }, 'scenarios.count: must be a whole number, not 1.5'],
  [{ scenarios: { fil: 'esg.csv' } }, 'scenarios.fil: is not a known key; did you mean "file"?'],
  [{ scenarios: { seed: 'a\0' } }, 'scenarios.seed: must not hold control characters'],
  [{ groupBy: 'sex' }, 'groupBy: must be a list, not "sex"'],
])('%j is one mistake', (changes, fault) => {
  expect(faultsOf(specOf(changes))).toEqual([fault]);
});

test('every mistake is listed, with the file', () => {
  expect(() => parseSpec(specOf({ portfolio: null, scenarios: { count: 0 } }), 'q3.yaml')).toThrow(
    /^q3.yaml, portfolio: .*not empty\nq3.yaml, scenarios.count: must be at least 1, not 0$/,
  );
  expect(faultsOf([])).toEqual(['the document must be an object, not a list']);
  expect(faultsOf(undefined)).toEqual(['the document is empty']);
  expect(() => runKind('value')).toThrow('is not a kind of run');
});

test('each input is found at its path in the document', () => {
  const document = specOf({
    portfolio: { file: 'book.csv', dateOrder: 'day-first' },
    market: { curve: 'curve.csv', funds: { file: 'map.csv' } },
    ...mortality({ M: 'm.xml', F: { makeham: { a: 0, b: 0, c: 1 } } }),
    scenarios: { file: 'esg.csv' },
  });
  const { kind, spec } = parseSpec(document);
  const inputs = kind.inputs(spec);
  expect(inputs.map((input) => input.kind)).toEqual([
    'portfolio',
    'curve',
    'funds',
    'mortality',
    'scenarios',
    'product',
  ]);
  expect(inputs.pop()).toMatchObject({ name: 'standard', shipped: true });
  expect(inputs[0].options).toEqual({ valuationDate: '2026-09-30', dateOrder: 'day-first' });
  for (const { path, name } of inputs) expect(path.reduce((part, key) => part[key], document)).toBe(name);
});

test('neither "none" nor a fund called "file" is an input', () => {
  const { kind, spec } = parseSpec(specOf({ market: { funds: { file: { weights: { equity: 1 } } } } }));
  expect(kind.inputs(spec).map(({ name }) => name)).toEqual(['book.csv', 'standard']);
});

test.each(['input', 'output'])('the schema converts to JSON Schema for %s', (io) => {
  const [valuation] = z.toJSONSchema(runSpecSchema, { io }).oneOf;
  expect(valuation.required).toContain('portfolio');
});
