// `npm run bench -- value-at-risk WORD...` takes only some of its parts: size, nesting and coverage. `--policies` sizes the
// book, `--scenarios` the outer scenarios of size and of plain nesting, and `--rounds` the seeds.
import { join } from 'node:path';
import type { RunResult } from '#api';
import { mean, tailRisk } from '#numerics';
import type { ResultRow, ValueAtRiskFigures } from '#runs';
import { ARGUMENTS, printTable, sized, type Benchmark } from './benchmark.js';
import { generateBook, inScratch, NATIVE, startServer, type Server } from './server.js';
import { KNOWN_CASES, LEVEL, mixedBook, timedRun, withRisks } from './value-at-risk-cases.js';

const [MOST_VALUATIONS, PRECISION, MOST_GROWTH] = [60, 0.02, 1.5];
const FULL_BOOK = 190_000;
const LEAST_SAVING = 50;
const THREADS = Number(process.env.HIGHWATER_BENCH_THREADS ?? 2);
/** About half the usual work, which these books do not need. */
const PROXY = { points: 512, tests: 8, tail: 20 };
const FAILED = 'the proxy failed its test';

const percent = (share: number, digits = 1): string => `${(100 * share).toFixed(digits)}%`;
const whole = (amount: number): string => Math.round(amount).toLocaleString('en-US');
const failures = (...checks: (string | false)[]): string[] => checks.filter((check) => check !== false);

const errorsOf = (proxy: ValueAtRiskFigures['proxy'], over = 1): string | undefined =>
  proxy?.tests
    .map(
      ({ name, rootMeanSquare, noise }) =>
        `${name} ${percent(rootMeanSquare / over)} (noise ${percent(noise / over)})`,
    )
    .join(', ');

async function costOf(server: Server, spec: object) {
  const [before, start] = [server.processorSeconds(), performance.now()];
  const run = await server.run(spec);
  if (run.status !== 'completed') throw new Error(`a run failed: ${run.error}`);
  const [seconds, clock] = [server.processorSeconds() - before, (performance.now() - start) / 1000];
  const result = JSON.parse(await server.call(`runs/${run.runId}/result`)) as RunResult;
  return { seconds, clock, megabytes: server.peakMegabytes(), result };
}

/** The whole path on a server, against a plain valuation of the same book. */
const size = (): Promise<string[]> =>
  inScratch(async (folder) => {
    const [policies, count] = [sized('policies', FULL_BOOK), sized('scenarios', 100_000)];
    const server = await startServer(join(folder, 'home'), THREADS, { settings: NATIVE });
    try {
      const valuationOf = async (rows: number, scenarios: number) => {
        const book = generateBook(folder, rows);
        return { ...book.spec, portfolio: await server.upload(book), scenarios: { count: scenarios } };
      };
      // It builds the kernel.
      await costOf(server, await valuationOf(2048, 64));
      const valuation = await valuationOf(policies, 1000);
      const base = await costOf(server, valuation);
      // The bands share out the inner scenarios, so a smaller book takes fewer for the same cost of each policy.
      const scenarios = { count: Math.max(64, Math.round((1000 * policies) / FULL_BOOK)) };
      const sizes = { scenarios, horizon: { count }, proxy: PROXY };
      const risk = await costOf(server, { ...withRisks(valuation, 10_000 * policies), ...sizes });
      const { loss, proxy, factors } = risk.result as ValueAtRiskFigures;
      printTable([
        [`${whole(policies)} policies`, 'Processor seconds', 'By the clock', 'Peak MB so far'],
        ...Object.entries({ 'A valuation': base, [`${whole(count)} outer scenarios`]: risk }).map(
          ([name, run]) => [name, ...[run.seconds, run.clock, run.megabytes].map(whole)],
        ),
      ]);
      const { var: measured, confidence, errors } = loss ?? proxy?.rejectedLoss ?? ({} as never);
      const [cost, precision] = [risk.seconds / base.seconds, confidence.var[LEVEL][1] / measured[LEVEL] - 1];
      const parts = Object.entries(errors.var[LEVEL]).map(
        ([name, error]) => `${name} ${percent(error / measured[LEVEL], 2)}`,
      );
      console.log(`\n${factors.length} factors cost ${cost.toFixed(1)} valuations.`);
      console.log(
        `VaR ${whole(measured[LEVEL])} ± ${percent(precision, 2)} at 95%. Standard errors: ${parts.join(', ')}.`,
      );
      console.log(
        `The proxy has ${proxy?.terms.length} terms. Its errors over the VaR: ${errorsOf(proxy, measured[LEVEL])}.`,
      );
      return failures(
        !loss && FAILED,
        cost > MOST_VALUATIONS && `it costs more than ${MOST_VALUATIONS} valuations`,
        precision > PRECISION && `the VaR is not known to ${percent(PRECISION, 0)}`,
        risk.megabytes > MOST_GROWTH * base.megabytes &&
          `it takes over ${MOST_GROWTH} times a valuation's memory`,
      );
    } finally {
      await server.stop();
    }
  });

const lossesIn = (rows: readonly ResultRow[]): Float64Array =>
  Float64Array.from(rows, ({ figures }) => figures[0]);

/** Plain nesting on the first of the proxy's outer scenarios, with the fewest inner ones that fill the kernel. */
async function nesting(): Promise<string[]> {
  const [policies, count] = [sized('policies', 1024), sized('scenarios', 1000)];
  const { text, spec } = mixedBook(policies);
  const fitted = await timedRun({ ...spec, scenarios: { count: 512 }, proxy: PROXY }, text);
  console.log(
    `The proxy's errors over its limit: ${errorsOf(fitted.figures.proxy, fitted.figures.proxy?.limit)}.\n`,
  );
  const own = fitted.figures.loss;
  if (!own) return [FAILED];
  const nested = await timedRun(
    { ...spec, method: 'nested', scenarios: { count: 16 }, horizon: { count } },
    text,
  );
  const plain = nested.figures.loss;
  if (!plain) throw new Error('plain nesting gave no loss');

  // The outer error is taken from the larger run, since few scenarios show it poorly. It falls as 1/√count, and nesting is
  // excused its bias, so this is the least work with which it could match the proxy.
  const error = own.standardErrors.var[LEVEL];
  const needed = fitted.figures.horizon.count * (own.errors.var[LEVEL].outer / error) ** 2;
  const saving = (nested.seconds * needed) / count / fitted.seconds;
  printTable([
    [
      `${whole(policies)} policies, ${fitted.figures.factors.length} factors`,
      'Outer',
      'Seconds',
      'VaR',
      'Standard error',
    ],
    ...Object.entries({ Proxy: fitted, 'Plain nesting': nested }).map(([name, { figures, seconds }]) => [
      name,
      ...[
        figures.horizon.count,
        seconds,
        figures.loss?.var[LEVEL],
        figures.loss?.standardErrors.var[LEVEL],
      ].map((value) => whole(value ?? NaN)),
    ]),
    [
      'Plain nesting, scaled to that error',
      whole(needed),
      whole((nested.seconds * needed) / count),
      '',
      whole(error),
    ],
  ]);
  console.log(`\nThe proxy has the same error for 1/${saving.toFixed(0)} of the work.`);

  // On the same scenarios the outer error cancels, which makes a much sharper comparison.
  const [byProxy, inFull] = [lossesIn(fitted.scenarios.slice(0, count)), lossesIn(nested.scenarios)];
  const [{ var: threshold }] = tailRisk(byProxy, [0.98]);
  const worst = [...byProxy.keys()].filter((s) => byProxy[s] >= threshold);
  const gap = mean(worst.map((s) => inFull[s] - byProxy[s])) / mean(worst.map((s) => inFull[s]));
  console.log(
    `In its worst ${worst.length} of the same scenarios, plain nesting's mean loss differs from it by ${percent(gap)}.`,
  );
  const apart =
    Math.abs(own.var[LEVEL] - plain.var[LEVEL]) / Math.hypot(error, plain.standardErrors.var[LEVEL]);
  return failures(
    saving < LEAST_SAVING && `the proxy saves less than ${LEAST_SAVING} times`,
    apart > 3 && `the two VaRs are ${apart.toFixed(1)} standard errors apart`,
    Math.abs(gap) > PRECISION && 'the proxy and plain nesting disagree on the same scenarios',
  );
}

async function coverage(): Promise<string[]> {
  const seeds = sized('rounds', 200);
  const least = 0.95 - 3 * Math.sqrt((0.95 * 0.05) / seeds);
  const [rows, faults] = [
    [['95% intervals', 'Passed', 'Hold the truth', 'Spread ÷ stated error', 'Bias ÷ stated error']],
    [] as string[],
  ];
  for (const { name, book, spec, models, truth } of KNOWN_CASES) {
    const losses = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const sizes = {
        scenarios: { count: 512, seed },
        proxy: { points: 192, tests: 8, tail: 12, tolerance: 0.15 },
      };
      const { figures } = await timedRun({ ...spec, ...sizes, horizon: { count: 6000, models } }, book);
      if (figures.loss) losses.push(figures.loss);
    }
    for (const [which, exact] of Object.entries(truth()) as ['var' | 'cte', number][]) {
      const held = mean(
        losses.map(({ confidence }) =>
          Number(confidence[which][LEVEL][0] <= exact && exact <= confidence[which][LEVEL][1]),
        ),
      );
      const misses = losses.map((loss) => loss[which][LEVEL] - exact);
      const stated = Math.sqrt(mean(losses.map(({ standardErrors }) => standardErrors[which][LEVEL] ** 2)));
      const spread = Math.sqrt(mean(misses.map((miss) => miss ** 2))) / stated;
      const label = `${name}: ${which === 'var' ? 'VaR' : 'CTE'}`;
      rows.push([
        label,
        `${losses.length} of ${seeds}`,
        percent(held, 0),
        spread.toFixed(2),
        (mean(misses) / stated).toFixed(2),
      ]);
      faults.push(
        ...failures(
          held < least && `${label} is held too seldom`,
          spread < 0.5 && `${label} has intervals that are far too wide`,
        ),
      );
    }
  }
  printTable(rows);
  return faults;
}

const PARTS = { size, nesting, coverage };

export default {
  name: 'value-at-risk',
  description:
    'the cost and precision of a one-year VaR, its saving on plain nesting, and the coverage of its intervals',
  async run() {
    const words = ARGUMENTS.positionals.slice(1);
    const faults = words
      .filter((word) => !Object.hasOwn(PARTS, word))
      .map((word) => `there is no part "${word}"`);
    for (const [name, part] of Object.entries(PARTS)) {
      if (words.length > 0 && !words.includes(name)) continue;
      faults.push(...(await part()));
      console.log();
    }
    return faults;
  },
} satisfies Benchmark;
