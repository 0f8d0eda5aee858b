// `npm run bench -- examples WORD...` takes only the examples with one of the words in their paths.
import { execFile } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { RunResult, RunView } from '#api';
import { messageOf } from '#errors';
import { findCompiler } from '#native';
import { ARGUMENTS, printTable, type Benchmark } from './benchmark.js';
import { COMMAND, inScratch, startServer, type Server } from './server.js';

const EXAMPLES = join(import.meta.dirname, '../../examples');

interface Engine {
  readonly name: string;
  readonly kernel: string;
  readonly settings: NodeJS.ProcessEnv;
}

function allEngines(): Engine[] {
  const natives = ['gcc', 'clang'].flatMap((compiler) => {
    try {
      return findCompiler(compiler).instructionSets.map((kernel) => ({
        name: `${compiler} ${kernel}`,
        kernel,
        settings: {
          HIGHWATER_KERNEL: 'native',
          HIGHWATER_COMPILER: compiler,
          HIGHWATER_INSTRUCTIONS: kernel,
        },
      }));
    } catch (error) {
      console.log(`Skipped: ${messageOf(error)}`);
      return [];
    }
  });
  return [{ name: 'portable', kernel: 'portable', settings: { HIGHWATER_KERNEL: 'portable' } }, ...natives];
}

function chosenExamples(): string[] {
  const words = ARGUMENTS.positionals.slice(1);
  return readdirSync(EXAMPLES, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.(?:yaml|json)$/.test(file))
    .filter((file) => /^(?:kind|\s*"kind"):/m.test(readFileSync(join(EXAMPLES, file), 'utf8')))
    .filter((file) => words.length === 0 || words.some((word) => file.includes(word)))
    .sort();
}

async function runOn(server: Server, example: string): Promise<RunView> {
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [COMMAND, 'run', join(EXAMPLES, example), '--server', server.url, '--json'],
    { env: { ...process.env, HIGHWATER_API_KEY: server.key }, maxBuffer: Infinity },
  );
  return JSON.parse(await server.call(`runs/${(JSON.parse(stdout) as RunResult).runId}`)) as RunView;
}

async function compare(folder: string): Promise<string[]> {
  const [engines, files] = [allEngines(), chosenExamples()];
  if (files.length === 0) return ['no example has any of those words in its path'];
  const runs = files.map((): RunView[] => []);
  const failures: string[] = [];
  for (const { name, kernel, settings } of engines) {
    const server = await startServer(join(folder, name), 2, { settings });
    try {
      for (const [i, file] of files.entries()) {
        // Some kinds of run, such as a calibration, use no kernel, and once is enough to show that.
        if (runs[i].at(0)?.kernels.length === 0) continue;
        const run = await runOn(server, file);
        runs[i].push(run);
        const [portable] = runs[i];
        if (run.resultHash !== portable.resultHash)
          failures.push(`${file}: ${name} gives another resultHash`);
        if (portable.kernels.length > 0 && run.kernels.join() !== kernel)
          failures.push(`${file}: ${name} gave way to ${run.kernels.join(', ')}`);
      }
    } finally {
      await server.stop();
    }
  }
  printTable([
    ['resultHash', ...engines.map(({ name }) => name)],
    ...files.map((file, i) => [
      runs[i][0].kernels.length > 0 ? file : `${file} (no kernel)`,
      ...runs[i].map(({ resultHash }) => resultHash?.slice(0, 12) ?? ''),
    ]),
  ]);
  return failures;
}

const examples: Benchmark = {
  name: 'examples',
  description:
    "each example's resultHash on the portable kernel, and with gcc and clang at each width of this processor",
  run: () => inScratch(compare),
};

export default examples;
