import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { flatCurve, simulatedScenarios } from '#market';
import { DEATH_RULES, LIVING_RULES, LIVING_TYPES, POLICY_DEFAULTS } from '#policy';
import {
  decodeFrame,
  decodePolicies,
  decodeScenarios,
  encodeFrame,
  encodePolicies,
  encodeScenarios,
} from '#runs';
import { blackScholes, policy } from '../testing/memory.js';

const stored = Buffer.concat([
  Buffer.from('HWFR\x01\0\0\0\x1f\0\0\0{"header":7,"arrays":[["x",1]]}'),
  Buffer.from('000000000000f83f', 'hex'),
]);

test('a frame has the documented bytes, and is read from any offset', () => {
  expect(Buffer.from(encodeFrame(7, { x: [1.5] }))).toEqual(stored);
  const shifted = Buffer.concat([Buffer.alloc(3), stored]).subarray(3);
  expect(decodeFrame(shifted)).toEqual({ header: 7, arrays: { x: Float64Array.of(1.5) } });
});

test('a frame that is cut short, or from a later release, is refused', () => {
  for (let length = 0; length < stored.length; length++) {
    expect(() => decodeFrame(stored.subarray(0, length))).toThrow('stored data is damaged');
  }
  expect(() => decodeFrame(Buffer.from(stored).fill(2, 4, 5))).toThrow('in format 2');
});

test('policies come back as they went in', () => {
  const number = fc.double({ min: 0, noNaN: true });
  const text = fc.string({ unit: 'binary' });
  const numbers = Object.keys(policy()).filter((key) => typeof policy()[key] === 'number');
  const holding = fc.record(
    { fund: fc.option(text), value: number, fee: number },
    { requiredKeys: ['fund', 'value'] },
  );
  const anyPolicy = fc.record({
    ...Object.fromEntries(numbers.map((key) => [key, number])),
    id: text,
    row: fc.option(fc.nat(), { nil: undefined }),
    sex: fc.constantFrom('M', 'F'),
    deathRule: fc.constantFrom(...DEATH_RULES),
    livingRule: fc.constantFrom(...LIVING_RULES),
    livingType: fc.constantFrom(...LIVING_TYPES),
    holdings: fc.array(holding, { minLength: 1 }),
    accumulationMonths: fc.array(fc.nat()),
    labels: fc.dictionary(text, text),
  });
  fc.assert(
    fc.property(fc.array(anyPolicy), (policies) => {
      expect(decodePolicies(encodePolicies(policies))).toEqual(policies);
    }),
    { seed: 1, numRuns: 50 },
  );
  expect(decodePolicies(encodePolicies([policy()]))[0]).toMatchObject(POLICY_DEFAULTS);
});

test('a chunk from before a field existed gives its default, and is refused if there is none', () => {
  const full = policy({
    count: 3,
    riderFee: 0.01,
    deathRule: 'ratchet',
    accumulationMonths: [6],
    labels: { a: 'b' },
  });
  const { header, arrays } = decodeFrame(encodePolicies([full, full]));
  const only = (keep) =>
    decodePolicies(
      encodeFrame(header, Object.fromEntries(Object.entries(arrays).filter(([name]) => keep(name)))),
    );
  const bare = { ...full, ...POLICY_DEFAULTS };
  expect(only((name) => /^(row|sex|ageMonths|termMonths|holding.*)$/.test(name))).toEqual([bare, bare]);
  expect(only((name) => name !== 'deathRule')[1]).toEqual({ ...full, deathRule: 'level' });
  expect(() => only((name) => name !== 'ageMonths')).toThrow('stored policies have no ageMonths');
});

test('a label named __proto__ is only a label', () => {
  const [{ labels }] = decodePolicies(encodePolicies([policy({ labels: JSON.parse('{"__proto__":"x"}') })]));
  expect(Object.entries(labels)).toEqual([['__proto__', 'x']]);
});

test('stored scenarios serve any range, horizon and order of columns', () => {
  const indices = ['a', 'b'].map((name) => ({ name, ...blackScholes(0.2) }));
  const simulate = simulatedScenarios({ seed: 1, curve: flatCurve(0.03), indices });
  const names = Array.from({ length: 150 }, (_, s) => `s${s}`);
  const { content, chunks } = encodeScenarios({ ...simulate(0, 150, 9), indices: ['a', 'b'], names });
  expect(content).toEqual({ count: 150, months: 9, indices: ['a', 'b'] });

  const tail = decodeScenarios([...chunks].slice(1), 1, [1, 0]);
  const expected = simulate(120, 30, 4);
  expect(tail.source(120, 30, 4)).toEqual({ ...expected, levels: expected.levels.toReversed() });
  expect(tail.names).toEqual(names.slice(64));
  for (const range of [
    [63, 1, 4],
    [149, 2, 4],
    [64, 1, 10],
  ]) {
    expect(() => tail.source(...range)).toThrow('not in these chunks');
  }
});
