import {
  closeTable,
  firstCalendarMonth,
  SEXES,
  type ImprovementScale,
  type LapseBasis,
  type LapseFile,
  type MortalityBasis,
  type MortalityFile,
} from '#policy';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import { pickByName } from '../common/names.js';
import { findColumn } from '../portfolio/groups.js';
import type { LapseSpec, MortalitySpec } from '../schemas/book-assumptions-spec.js';
import type { BookSpec } from '../schemas/book-spec.js';
import { readingAt, type Path } from '../schemas/references.js';
import type { BookAssumptions, Override } from './basis.js';
import { resolveMortality } from './resolve-mortality.js';

/** Puts tables in the place of file names, and the book's columns in the place of the overrides' labels. */
export async function resolveAssumptions(
  { assumptions, valuationDate }: BookSpec,
  labels: readonly string[],
  catalogue: InputCatalogue,
  findings: Findings,
): Promise<BookAssumptions> {
  async function mortalityAt(path: Path, spec: MortalitySpec): Promise<MortalityBasis> {
    const read = async <Content>(kind: 'mortality' | 'improvement', at: Path, value: unknown) => {
      const own = (sex: string) =>
        readingAt<Content>(catalogue, kind, [...at, sex], (value as Record<string, unknown>)[sex]);
      return {
        mortality: await readingAt<Content>(catalogue, kind, at, value),
        M: await own('M'),
        F: await own('F'),
      };
    };
    const basis = resolveMortality(
      spec,
      await read<MortalityFile>('mortality', path, spec),
      findings,
      path.join('.'),
    );
    if (basis === 'none' || typeof spec === 'string') return basis;

    const { closing, improvement } = spec;
    const resolved = { ...basis };
    for (const sex of SEXES) {
      const table = 'makeham' in basis ? undefined : basis[sex];
      if (closing && table && 'rates' in table)
        Object.assign(resolved, { [sex]: closeTable(table, closing) });
    }
    if (!improvement) return resolved;
    const scales = await read<ImprovementScale>('improvement', [...path, 'improvement'], improvement);
    const [M, F] = SEXES.map((sex) =>
      'rate' in improvement
        ? { firstAge: 0, rates: [[improvement.rate]] }
        : ((scales[sex] ?? scales.mortality) as Reading<ImprovementScale>).content,
    );
    return {
      ...resolved,
      improvement: { baseYear: improvement.baseYear, firstMonth: firstCalendarMonth(valuationDate), M, F },
    };
  }

  async function lapseAt(path: Path, spec: LapseSpec | undefined): Promise<LapseBasis | undefined> {
    if (!spec || 'rate' in spec) return spec;
    const { fileName, content } = (await readingAt(catalogue, 'lapse', path, spec)) as Reading<LapseFile>;
    const column = pickByName(
      content.columns,
      spec.name,
      { fileName, noun: 'column', path: [...path, 'name'].join('.') },
      findings.faults,
    );
    return column && { rate: column.rates, dynamic: spec.dynamic };
  }

  const overrides: Override[] = [];
  for (const [i, { where, mortality, lapse, expenses }] of (assumptions.overrides ?? []).entries()) {
    const path = ['assumptions', 'overrides', i];
    overrides.push({
      where: Object.entries(where).flatMap(([name, values]) => {
        const column = findColumn(name, labels, `assumptions.overrides[${i}].where`, findings.faults);
        return column ? [{ column, values: [values].flat().map(String) }] : [];
      }),
      mortality: mortality === undefined ? undefined : await mortalityAt([...path, 'mortality'], mortality),
      lapse: await lapseAt([...path, 'lapse'], lapse),
      expenses,
    });
  }
  return {
    mortality: await mortalityAt(['assumptions', 'mortality'], assumptions.mortality),
    lapse: await lapseAt(['assumptions', 'lapse'], assumptions.lapse),
    expenses: assumptions.expenses,
    ...(overrides.length > 0 && { overrides }),
  };
}
