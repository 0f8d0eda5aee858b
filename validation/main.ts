import { readdir, writeFile } from 'node:fs/promises';
import { reportOf } from './report.js';
import { faultsOf, type Study, surveyFaults } from './study.js';

const root = new URL('../../', import.meta.url);
// The sources are listed, because a build keeps the output of a study that has been removed.
const names = (await readdir(new URL('validation', root)))
  .filter((name) => name.endsWith('.study.ts'))
  .sort();

const studies = [];
for (const name of names) {
  const { default: study } = (await import(`./${name.replace(/ts$/, 'js')}`)) as { default: Study };
  const tables = await study.tables();
  const surveys = (await study.surveys?.()) ?? [];
  const faults = [...tables.flatMap(faultsOf), ...surveys.flatMap(surveyFaults)];
  console.log(
    `${name}: ${tables.flatMap(({ rows }) => rows).length} figures, ${surveys.flatMap(({ findings }) => findings).length} findings, ${faults.length} unaccounted for`,
  );
  for (const fault of faults) console.error(`  ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
  studies.push({ study, tables, surveys });
}
await writeFile(new URL('docs/validation.md', root), reportOf(studies));
