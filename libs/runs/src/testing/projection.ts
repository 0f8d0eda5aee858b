// Small projections, for tests.
import { projectedCsv } from '#formats';
import { laterSpec, parseSpec, yearBook } from '#runs';
import { capitalSpec, guarantee } from './capital.js';
import { runInMemory } from './memory.js';

export const planSpec = ({ plan = {}, ...changes } = {}) =>
  capitalSpec({
    kind: 'projection',
    valuationDate: '2024-12-31',
    scenarios: { count: 16, sampling: 'antithetic' },
    riskMargin: { paths: 1 },
    leakage: { rows: 1 },
    plan: { years: 2, paths: [{ name: 'Base' }], ...plan },
    ...changes,
  });

export async function runPlan(changes, rows = [guarantee({ termMonths: 48 })], more = {}) {
  const [spec, files] = [planSpec(changes), { 'book.csv': rows, ...more }];
  const run = await runInMemory(spec, files);
  return { ...run, spec, files, years: run.figures.paths[0].years };
}

export async function exported({ basis, catalogue }, at) {
  const { batches, layout } = await yearBook(basis, at, catalogue);
  let text = '';
  for await (const lines of projectedCsv(batches, layout)) text += lines;
  return text;
}

/** A capital run on a year's exported book, through the real reader. */
export async function separately(run, at) {
  const spec = laterSpec(parseSpec(run.spec).spec, run.basis, at, 'later.csv');
  return runInMemory(spec, { ...run.files, 'later.csv': await exported(run, at) });
}
