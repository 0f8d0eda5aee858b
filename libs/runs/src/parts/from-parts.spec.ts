import { describe, expect, test } from '@jest/globals';
import { InputError } from '#errors';
import { encodeFrame } from '#runs';
import { pack, unpack } from '../codec/named-arrays.js';
import { policy, resolveInMemory, specOf } from '../testing/memory.js';
import { PolicyBands, ScenarioSeries } from '../tiles/join.js';
import { fromParts } from './from-parts.js';
import { stage } from './part.js';

const sink = { write: async () => {} };
const SOLVENCY2 = { regime: 'solvency2', entity: { symmetricAdjustment: 0 } };
const doubles = (...values) => Float64Array.from(values);

/** Each shard gives its number, and the join lists those that it was given. */
const listing = (numbers) => ({
  plan: () => numbers.map((task) => ({ label: `number ${task}`, work: 1, task, reads: [] })),
  compute: (task) => ({ number: doubles(task) }),
  join() {
    const seen = [];
    return { add: (_task, { number }) => void seen.push(...number), finish: () => seen };
  },
});

describe('a kind made of parts', () => {
  const kind = fromParts(() =>
    stage({ odd: listing([1, 3]), none: listing([]), even: listing([2]) }, async (joined) => joined),
  );
  const partials = kind.plan({}).map(({ task }) => ({ task, partial: kind.compute({}, task, []) }));

  test('gives each part its own partials and no others', async () => {
    expect(await kind.combine({}, partials, sink)).toEqual({ odd: [1, 3], none: [], even: [2] });
  });

  test.each([
    ['number 1', [1, 2]],
    ['number 3', [0, 2, 1]],
    ['number 2', [0, 1]],
  ])('names the partial that it misses: %s', async (label, places) => {
    const given = places.map((place) => partials[place]);
    await expect(kind.combine({}, given, sink)).rejects.toThrow(`missing or out of order: ${label}`);
  });

  test("refuses one part's partial under another's task", async () => {
    const swapped = partials.with(0, { task: partials[0].task, partial: partials[2].partial });
    await expect(kind.combine({}, swapped, sink)).rejects.toThrow('submit it again');
  });
});

describe.each([
  ['valuation', {}],
  ['stress', { stresses: ['crash'] }],
  ['stress', { reverse: [{ name: 'Fall', loss: 1, equity: -0.9 }] }],
  ['capital', SOLVENCY2],
  ['quarter', SOLVENCY2],
])('an unfinished %s of the first release, with %j', (name, changes) => {
  const tile = { firstPolicy: 0, policyCount: 1, firstScenario: 0, scenarioCount: 64 };
  const tasks = [
    tile,
    { ...tile, cases: [0], withValuation: true },
    { ...tile, leg: 'opening' },
    { evidence: true, firstScenario: 0, scenarioCount: 64 },
    { specimens: true, firstScenario: 0, scenarioCount: 64 },
  ];
  const partial = encodeFrame({ ids: ['A'] }, { byPolicy: [1, 2, 3, 4, 5], byScenario: Array(256).fill(1) });
  const resolved = () =>
    resolveInMemory(specOf({ kind: name, scenarios: { count: 64 }, ...changes }), { 'book.csv': [policy()] });

  test('is refused by a worker that is given one of its tasks', async () => {
    const { kind, basis } = await resolved();
    for (const task of tasks) expect(() => kind.compute(basis, task, [[]])).toThrow(InputError);
  });

  test('is refused when its partials are joined', async () => {
    const { kind, basis } = await resolved();
    for (const task of [...tasks, kind.plan(basis)[0].task])
      await expect(kind.combine(basis, [{ task, partial }], sink)).rejects.toThrow('submit it again');
  });
});

describe('named arrays', () => {
  test('come back at their places with their bits, beside any text', () => {
    const named = {
      flows: { claims: doubles(-0, NaN), none: doubles() },
      years: [{ inForce: doubles(1 / 3) }],
      labels: { '#doubles': '2' },
    };
    expect(unpack(pack(named))).toEqual(named);
  });

  const tileAt = (firstScenario, scenarioCount) => ({ firstScenario, scenarioCount });

  test('are summed over bands and laid end to end over scenarios', () => {
    const series = new ScenarioSeries();
    for (const band of [1, 10]) {
      series.add(tileAt(0, 2), { fees: doubles(band, 2 * band), own: [{ bonus: doubles(0, -band) }] });
      series.add(tileAt(2, 1), { fees: doubles(3 * band), own: [{ bonus: doubles(5) }] });
    }
    expect(series.finish(3)).toEqual({ fees: doubles(11, 22, 33), own: [{ bonus: doubles(0, -11, 10) }] });
  });

  test('are never added to those of another name', () => {
    const bands = new PolicyBands({ scenarios: { count: 2 } });
    bands.add(tileAt(0, 1), { claims: doubles(1) });
    expect(() => bands.add(tileAt(1, 1), { fees: doubles(1) })).toThrow('different arrays');
  });
});
