import { SEXES } from '#policy';
import type { DatasetKind, InputReference } from '../common/inputs.js';
import type { BookSpec } from '../schemas/book-spec.js';
import { at, reference, type Path } from '../schemas/references.js';

export function portfolioReference({ portfolio, valuationDate }: BookSpec): InputReference {
  const input = reference('portfolio', ['portfolio'], portfolio) as InputReference;
  return { ...input, options: { valuationDate, ...input.options } };
}

/** The files for both sexes, then for each. */
const bySex = (kind: DatasetKind, path: Path, value: unknown): (InputReference | undefined)[] => [
  reference(kind, path, value),
  ...SEXES.map((sex) => reference(kind, [...path, sex], at(value, sex))),
];

const assumptionFiles = (
  path: Path,
  set: { mortality?: unknown; lapse?: unknown },
): (InputReference | undefined)[] => [
  ...bySex('mortality', [...path, 'mortality'], set.mortality),
  ...bySex('improvement', [...path, 'mortality', 'improvement'], at(set.mortality, 'improvement')),
  reference('lapse', [...path, 'lapse'], set.lapse),
];

export function inputs(spec: BookSpec): InputReference[] {
  const { market, assumptions, scenarios } = spec;
  return [
    portfolioReference(spec),
    reference('curve', ['market', 'curve'], market.curve),
    reference('funds', ['market', 'funds'], market.funds),
    ...assumptionFiles(['assumptions'], assumptions),
    ...(assumptions.overrides ?? []).flatMap((set, i) =>
      assumptionFiles(['assumptions', 'overrides', i], set),
    ),
    reference('scenarios', ['scenarios'], scenarios),
  ].filter((input) => input !== undefined);
}
