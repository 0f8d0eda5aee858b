import { FaultList, InputError } from '#errors';
import type { MortalityTable } from '#policy';
import type { Reading } from '../reading.js';
import { parseNumber } from '../table/numbers.js';
import { quoted, WarningList } from '../warnings.js';
import {
  bandsCause,
  byAge,
  checkRate,
  checkRates,
  GREATEST_AGE,
  rateWarnings,
  type AgeEntry,
} from './checks.js';
import { sexNamedIn } from './life-columns.js';
import type { SoaDocument, SoaTable } from './soa-document.js';

/** Why the document is not an aggregate table or a select and ultimate one, if it is not. */
function unsuitable({ contentType, tables }: SoaDocument): string | undefined {
  if (/projection|improvement/i.test(contentType)) {
    return `this is an improvement scale (${quoted(contentType)}), not a table of death rates`;
  }
  if (contentType && !/mortality|cso|cet|life table|group life/i.test(contentType)) {
    return `the table holds ${quoted(contentType)}, not death rates`;
  }
  const band = tables.flatMap(({ axes }) => axes).find(({ name, step }) => /age/i.test(name) && step > 1);
  if (band) return bandsCause(band.step);
  const scaled = tables.find(({ scaling }) => Number(scaling) !== 0);
  if (scaled)
    return `the table has a scaling factor of ${quoted(scaled.scaling)}; only plain rates, with a factor of 0, are read`;
  const shape = tables.map(({ axes }) => axes.map(({ name }) => name).join(' and ')).join('; then ');
  if (/^(?:(?:issue )?age and duration; then )?(?:attained )?age$/i.test(shape)) return undefined;
  const found =
    tables.length === 0
      ? 'no table'
      : `${tables.length > 1 ? `${tables.length} tables` : 'a table'} by ${quoted(shape)}`;
  return `expected one table by age, or a select table by age and duration and then its ultimate table; the file has ${found}`;
}

function entriesOf({ axes, values }: SoaTable, faults: FaultList): (AgeEntry & { duration: number })[] {
  return values.flatMap(({ at, text, row }) => {
    if (at.length !== axes.length || !at.every((t) => t <= GREATEST_AGE)) {
      faults.add({ row, cause: `a rate has no age or duration from 0 to ${GREATEST_AGE}` });
      return [];
    }
    const value = text.includes('%') ? undefined : parseNumber(text, 'point');
    if (text !== '' && value === undefined)
      faults.add({ row, cause: `${quoted(text)} at age ${at[0]} is not a number` });
    return [{ age: at[0], duration: at[1], value, place: { row } }];
  });
}

function selectRates(table: SoaTable, faults: FaultList): MortalityTable['select'] {
  const entries = entriesOf(table, faults);
  if (entries.length === 0) faults.add({ cause: 'the select table has no rates' });
  faults.throwIfAny();
  const ages = [...new Set(entries.map(({ age }) => age))];
  const durations = [...new Set(entries.map(({ duration }) => duration))];
  const firstIssueAge = Math.min(...ages);
  // British tables number the first policy year 0, and American ones 1.
  const firstDuration = Math.min(1, ...durations);
  const years = Math.max(...durations) - firstDuration + 1;
  if (ages.length !== Math.max(...ages) - firstIssueAge + 1 || durations.length !== years) {
    faults.add({ cause: 'the select table skips some issue ages or durations' });
    faults.throwIfAny();
  }
  const rates = ages.map(() => new Array<number | null>(years).fill(null));
  for (const { age, duration, value, place } of entries) {
    if (value === undefined) continue;
    checkRate(value, place, faults);
    const byYear = rates[age - firstIssueAge];
    if (byYear[duration - firstDuration] !== null)
      faults.add({ ...place, cause: `age ${age}, duration ${duration} is repeated` });
    byYear[duration - firstDuration] = value;
  }
  return { firstIssueAge, rates };
}

export function deathRatesOf(
  file: string,
  document: SoaDocument,
  earlierWarnings: readonly string[],
): Reading<MortalityTable> {
  const cause = unsuitable(document);
  if (cause) throw new InputError({ file, cause });

  const faults = new FaultList(file);
  const { tables } = document;
  const select = tables.length === 2 ? selectRates(tables[0], faults) : undefined;
  const entries = entriesOf(tables[tables.length - 1], faults);
  faults.throwIfAny();
  const ultimate = byAge(entries, faults);
  checkRates(ultimate, faults);
  faults.throwIfAny();

  const warnings = new WarningList(file, earlierWarnings);
  for (const warning of rateWarnings(ultimate)) warnings.add(warning);
  const rates = ultimate.map(({ value }) => value);
  const madeFor = sexNamedIn(document.name);
  return {
    content: {
      name: document.name || file,
      firstAge: ultimate[0].age,
      rates,
      ...(select && { select }),
      ...(madeFor && { madeFor }),
    },
    warnings: warnings.list(),
  };
}
