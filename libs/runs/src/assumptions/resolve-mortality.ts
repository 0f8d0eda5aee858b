import { InputError } from '#errors';
import {
  closeTable,
  firstCalendarMonth,
  SEXES,
  type ImprovementScale,
  type MortalityBasis,
  type MortalityFile,
  type MortalitySource,
  type Sex,
} from '#policy';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import type { MortalitySpec } from '../schemas/assumptions-spec.js';
import { at, readingAt, type Path } from '../schemas/references.js';

/** Whom the assumptions are for. No table is read for another sex. */
export interface Lives {
  readonly sexes: readonly Sex[];
  /** Needed only for improvement. */
  readonly valuationDate?: string;
}

/** Each sex's file: its own, or else the one that `value` names for both. */
async function filesBySex<Content>(
  kind: 'mortality' | 'improvement',
  path: Path,
  value: unknown,
  { sexes }: Lives,
  catalogue: Pick<InputCatalogue, 'reading'>,
): Promise<Partial<Record<Sex, Reading<Content>>>> {
  const shared = await readingAt<Content>(catalogue, kind, path, value);
  const files: Partial<Record<Sex, Reading<Content>>> = {};
  for (const sex of sexes)
    files[sex] = (await readingAt<Content>(catalogue, kind, [...path, sex], at(value, sex))) ?? shared;
  return files;
}

const tableFor = (sex: Sex, file: MortalityFile) => ('table' in file ? file.table : file.bySex[sex]);

/** Puts tables in the place of file names, closes them, and adds any improvement. */
export async function resolveMortality(
  spec: MortalitySpec,
  path: Path,
  lives: Lives,
  catalogue: Pick<InputCatalogue, 'reading'>,
  { faults }: Findings,
): Promise<MortalityBasis> {
  if (spec === 'none') return spec;
  const given: Exclude<MortalitySpec, string> = typeof spec === 'string' ? { file: spec } : spec;
  const { multiplier = 1, closing, improvement } = given;
  const files = await filesBySex<MortalityFile>('mortality', path, spec, lives, catalogue);
  const sources: Partial<Record<Sex, MortalitySource>> = {};
  for (const sex of 'makeham' in given ? [] : lives.sexes) {
    const [own, file] = [at(given, sex), files[sex]];
    let source: MortalitySource | undefined;
    if ('rates' in given) source = { name: 'inline rates', firstAge: given.firstAge, rates: given.rates };
    else if (file) source = tableFor(sex, file.content);
    else if (at(own, 'makeham')) source = own as MortalitySource;
    if (source) sources[sex] = closing && 'rates' in source ? closeTable(source, closing) : source;
    else if (file && own)
      faults.add({ path: [...path, sex].join('.'), cause: `${file.fileName} has no rates for sex ${sex}` });
  }
  const basis = { ...('makeham' in given ? { makeham: given.makeham } : sources), multiplier };
  if (!improvement) return basis;

  const { valuationDate } = lives;
  if (valuationDate === undefined)
    throw new InputError({
      path: 'valuationDate',
      cause: 'is required, because mortality improves by calendar year',
    });
  const scales = await filesBySex<ImprovementScale>(
    'improvement',
    [...path, 'improvement'],
    improvement,
    { sexes: SEXES },
    catalogue,
  );
  const [M, F] = SEXES.map((sex) =>
    'rate' in improvement
      ? { firstAge: 0, rates: [[improvement.rate]] }
      : (scales[sex] as Reading<ImprovementScale>).content,
  );
  return {
    ...basis,
    improvement: { baseYear: improvement.baseYear, firstMonth: firstCalendarMonth(valuationDate), M, F },
  };
}
