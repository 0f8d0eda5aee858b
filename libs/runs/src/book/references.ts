import { SEXES } from '#policy';
import type { BookProduct } from '#product';
import type { DatasetKind, InputReference } from '../common/inputs.js';
import { productInputs } from '../products/resolve.js';
import type { BookSpec } from '../schemas/book-spec.js';
import { at, reference, type Path } from '../schemas/references.js';
import { basesNamedIn } from '../schemas/shared-basis.js';

/** `forReader` is needed only when the book is first read. */
export function portfolioReference(
  { portfolio, valuationDate, products }: BookSpec,
  forReader?: readonly BookProduct[],
): InputReference {
  const input = reference('portfolio', ['portfolio'], portfolio) as InputReference;
  const options = { valuationDate, ...input.options, ...(forReader && { products: forReader }) };
  return { ...input, options, ...(products && { afterProducts: true }) };
}

/** The files for both sexes, then for each. */
const bySex = (kind: DatasetKind, path: Path, value: unknown): (InputReference | undefined)[] => [
  reference(kind, path, value),
  ...SEXES.map((sex) => reference(kind, [...path, sex], at(value, sex))),
];

const assumptionFiles = (
  path: Path,
  set: { mortality?: unknown; annuitantMortality?: unknown; lapse?: unknown },
): (InputReference | undefined)[] => [
  ...(['mortality', 'annuitantMortality'] as const).flatMap((key) => [
    ...bySex('mortality', [...path, key], set[key]),
    ...bySex('improvement', [...path, key, 'improvement'], at(set[key], 'improvement')),
  ]),
  reference('lapse', [...path, 'lapse'], set.lapse),
];

const marketAndAssumptionFiles = ({ market, assumptions }: Partial<BookSpec>) => [
  reference('curve', ['market', 'curve'], market?.curve),
  reference('funds', ['market', 'funds'], market?.funds),
  ...assumptionFiles(['assumptions'], assumptions ?? {}),
  ...(assumptions?.overrides ?? []).flatMap((set, i) =>
    assumptionFiles(['assumptions', 'overrides', i], set),
  ),
];

/** The files that a shared basis names. */
export const basisInputs = (sections: Partial<BookSpec>): InputReference[] =>
  [...marketAndAssumptionFiles(sections), ...productInputs(sections.products ?? [])].filter(
    (input) => input !== undefined,
  );

export function inputs(spec: BookSpec): InputReference[] {
  return [
    portfolioReference(spec),
    ...marketAndAssumptionFiles(spec),
    ...basesNamedIn(spec).map((use, i) => reference('basis', ['basis', i], use)),
    reference('scenarios', ['scenarios'], spec.scenarios),
    ...productInputs(spec.products),
  ].filter((input) => input !== undefined);
}
