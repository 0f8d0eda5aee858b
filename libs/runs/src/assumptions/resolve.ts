import type { WithUnusable } from '#errors';
import type { LapseBasis, LapseFile } from '#policy';
import type { Findings } from '../common/findings.js';
import type { InputCatalogue, Reading } from '../common/inputs.js';
import { pickByName } from '../common/names.js';
import type { Condition } from '../portfolio/conditions.js';
import type { BookAssumptionsSpec, LapseSpec, MortalitySpec } from '../schemas/assumptions-spec.js';
import { readingAt, type Path } from '../schemas/references.js';
import type { BookAssumptions, Override } from './basis.js';
import { resolveMortality, type Lives } from './resolve-mortality.js';

/** Puts tables in the place of file names. `conditions` are those of each override. */
export async function resolveAssumptions(
  assumptions: BookAssumptionsSpec,
  { conditions = [], ...lives }: Lives & { readonly conditions?: readonly Condition[][] },
  catalogue: Pick<InputCatalogue, 'reading'>,
  findings: Findings,
): Promise<BookAssumptions> {
  const mortalityAt = (path: Path, spec: MortalitySpec) =>
    resolveMortality(spec, path, lives, catalogue, findings);
  const annuitantsAt = async (
    path: Path,
    { annuitantMortality: spec }: { annuitantMortality?: MortalitySpec },
  ) => spec !== undefined && { annuitantMortality: await mortalityAt([...path, 'annuitantMortality'], spec) };

  async function lapseAt(path: Path, spec: LapseSpec | undefined): Promise<LapseBasis | undefined> {
    if (!spec || 'rate' in spec) return spec;
    const { fileName, content } = (await readingAt(catalogue, 'lapse', path, spec)) as Reading<
      LapseFile & WithUnusable
    >;
    const column = pickByName(
      content.columns,
      spec.name,
      { fileName, unusable: content.unusable, noun: 'column', path: [...path, 'name'].join('.') },
      findings.faults,
    );
    return column && { rate: column.rates, dynamic: spec.dynamic };
  }

  const overrides: Override[] = [];
  for (const [i, override] of (assumptions.overrides ?? []).entries()) {
    const { mortality, lapse, expenses } = override;
    const path = ['assumptions', 'overrides', i];
    overrides.push({
      where: conditions[i],
      mortality: mortality === undefined ? undefined : await mortalityAt([...path, 'mortality'], mortality),
      lapse: await lapseAt([...path, 'lapse'], lapse),
      expenses,
      ...(await annuitantsAt(path, override)),
    });
  }
  return {
    mortality: await mortalityAt(['assumptions', 'mortality'], assumptions.mortality),
    lapse: await lapseAt(['assumptions', 'lapse'], assumptions.lapse),
    expenses: assumptions.expenses,
    ...(await annuitantsAt(['assumptions'], assumptions)),
    ...(overrides.length > 0 && { overrides }),
  };
}
