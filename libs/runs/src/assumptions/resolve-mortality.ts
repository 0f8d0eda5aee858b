import { SEXES, type MortalityBasis, type MortalityFile, type MortalitySource, type Sex } from '#policy';
import type { Findings } from '../common/findings.js';
import type { Reading } from '../common/inputs.js';
import type { MortalitySpec } from '../schemas/book-assumptions-spec.js';

/** Puts tables in the place of file names. `mortality` is the file that was named for both sexes. */
export function resolveMortality(
  spec: MortalitySpec,
  readings: Partial<Record<'mortality' | Sex, Reading<MortalityFile>>>,
  { faults }: Findings,
  path = 'assumptions.mortality',
): MortalityBasis {
  if (spec === 'none') return spec;
  const options = typeof spec === 'string' ? { file: spec } : spec;
  const multiplier = options.multiplier ?? 1;
  if ('makeham' in options) return { makeham: options.makeham, multiplier };

  const sources: Partial<Record<Sex, MortalitySource>> = {};
  for (const sex of SEXES) {
    const given = 'file' in options ? undefined : options[sex];
    const reading = readings[sex] ?? readings.mortality;
    const source =
      typeof given === 'object' && 'makeham' in given ? given : reading && tableFor(sex, reading.content);
    if (source) {
      sources[sex] = source;
    } else if (readings[sex]) {
      const cause = `${readings[sex].fileName} has no rates for sex ${sex}`;
      faults.add({ path: `${path}.${sex}`, cause });
    }
  }
  return { ...sources, multiplier };
}

const tableFor = (sex: Sex, file: MortalityFile) => ('table' in file ? file.table : file.bySex[sex]);
