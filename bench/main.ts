import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { suggestion } from '#errors';
import { ARGUMENTS, type Benchmark } from './benchmark.js';

const BENCHMARKS: Benchmark[] = [];
for (const file of readdirSync(import.meta.dirname).sort())
  if (file.endsWith('.bench.js'))
    BENCHMARKS.push(((await import(`./${file}`)) as { default: Benchmark }).default);

const name = ARGUMENTS.positionals.at(0);
const chosen = BENCHMARKS.filter((benchmark) => name === undefined || benchmark.name === name);
if (name !== undefined && chosen.length === 0) {
  const names = BENCHMARKS.map((benchmark) => benchmark.name);
  console.error(`there is no benchmark "${name}"${suggestion(name, names)}`);
  process.exit(2);
}

console.log(`${cpus().at(0)?.model.trim() ?? 'Unknown processor'}, Node ${process.version}`);
for (const benchmark of chosen) {
  console.log(`\n${benchmark.name}: ${benchmark.description}\n`);
  for (const failure of await benchmark.run()) {
    console.error(`FAILED: ${failure}`);
    process.exitCode = 1;
  }
}
