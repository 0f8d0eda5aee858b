import { execFileSync } from 'node:child_process';
import { printTable, type Benchmark } from './benchmark.js';
import { run, runInTurn, specOf, withStaticLapses, type Spec } from './whole-run.js';

const MOST_VALUATIONS = 7;
/** Of the peak memory of a single stress. */
const MOST_GROWTH = 1.25;

function specs(policies: number, count: number) {
  const valuation = specOf('valuation', policies, count);
  const { greeks: _greeks, stresses: _stresses, ...quarter } = specOf('quarter', policies, count);
  const domestic: Spec = { ...quarter, kind: 'capital', assumptions: valuation.assumptions };
  const exposures = {
    'small-cap': { equityType: 'type2' },
    international: { currency: 'USD' },
    bonds: { duration: 6, creditQuality: 2 },
  };
  const everyRisk: Spec = { ...domestic, exposures };
  return { valuation, everyRisk, domestic };
}

async function timeScr(): Promise<string[]> {
  const policies = 2048;
  const { valuation, everyRisk, domestic } = specs(policies, 512);
  const few = specs(256, 128);
  const failures: string[] = [];
  const rows = [['Full SCR', 'Valuation, s', 'SCR, s', 'Valuations', 'Risk margin, s', 'SCRs']];
  for (const [lapses, adapt] of [
    ['static', withStaticLapses],
    ['dynamic', (spec: Spec) => spec],
  ] as const) {
    // These small runs also compile the code before it is timed.
    const bestEstimate = async (spec: Spec) => (await run(adapt(spec), 256)).figures.totals.bestEstimate;
    const alone = await bestEstimate(few.valuation);
    for (const scr of [few.domestic, few.everyRisk])
      if ((await bestEstimate(scr)) !== alone)
        failures.push(`${lapses} lapses: the base of an SCR differs from the valuation`);

    const [{ seconds: base }, ...scrs] = await runInTurn(
      [valuation, domestic, everyRisk].map(adapt),
      policies,
    );
    ['Rates, type 1 equity and life', 'Also type 2, spread and currency'].forEach((risks, i) => {
      const { marginSeconds: margin } = scrs[i];
      const seconds = scrs[i].seconds - margin;
      const name = `${risks}; ${lapses} lapses`;
      rows.push([
        name,
        base.toFixed(2),
        seconds.toFixed(2),
        (seconds / base).toFixed(1),
        margin.toFixed(2),
        (margin / seconds).toFixed(2),
      ]);
      if (margin > seconds) failures.push(`${name}: the risk margin costs more than the SCR`);
      if (seconds > MOST_VALUATIONS * base) failures.push(`${name}: more than ${MOST_VALUATIONS} valuations`);
    });
  }
  printTable(rows);
  return failures;
}

const steps = (count: number, from: number, step: number): number[] =>
  Array.from({ length: count }, (_, i) => +(from + i * step).toFixed(4));

/** Peak memory belongs to a process, so each grid runs in one of its own, without V8's helper threads, which add up to 40 MB at random. */
export async function measureGrid(large: boolean): Promise<void> {
  const grid = large
    ? { equity: steps(10, -0.45, 0.05), rates: steps(4, -0.015, 0.01), mortality: steps(5, -0.2, 0.1) }
    : { equity: [-0.3] };
  const { seconds, figures } = await run({ ...specs(1024, 256).valuation, kind: 'stress', grid }, 1024);
  console.log(JSON.stringify([figures.stresses.length, seconds, process.resourceUsage().maxRSS / 1024]));
}

function weighGrids(): string[] {
  const measured = [false, true].map((large) => {
    const script = `(await import(${JSON.stringify(import.meta.url)})).measureGrid(${large})`;
    return JSON.parse(
      execFileSync(process.execPath, ['--single-threaded', '--input-type=module', '-e', script]).toString(),
    ) as number[];
  });
  printTable([
    ['Stresses', 'Seconds', 'Peak memory, MB'],
    ...measured.map(([count, seconds, peak]) => [String(count), seconds.toFixed(1), peak.toFixed(0)]),
  ]);
  const [[, , one], [count, , many]] = measured;
  return many > MOST_GROWTH * one
    ? [`${count} stresses take more than ${MOST_GROWTH} times the memory of one`]
    : [];
}

export default {
  name: 'capital',
  description:
    'The cost of a full SCR in base valuations, that of its risk margin, and the memory of a grid of stresses',
  async run() {
    const failures = await timeScr();
    console.log();
    return [...failures, ...weighGrids()];
  },
} satisfies Benchmark;
