import { SEXES } from '#policy';
import type { DatasetKind, InputCatalogue, InputReference, Reading } from '../inputs.js';
import { fileOptions } from '../spec/file-options.js';
import type { BookSpec } from './schema.js';

export type Path = InputReference['path'];

const at = (value: unknown, key: string): unknown => (value as Record<string, unknown> | undefined)?.[key];

/** A file is named by text, or by an object's `file`, with any options for reading it beside that. */
export function reference(kind: DatasetKind, path: Path, value: unknown): InputReference | undefined {
  if (typeof value === 'string')
    return kind === 'mortality' && value === 'none' ? undefined : { kind, path, name: value };
  const file = at(value, 'file');
  if (typeof file !== 'string') return undefined;
  const options = Object.entries(value as object).filter(([key]) => Object.hasOwn(fileOptions, key));
  return {
    kind,
    path: [...path, 'file'],
    name: file,
    ...(options.length > 0 && { options: Object.fromEntries(options) }),
  };
}

/** The reading of the file that `value` names, if it names one. */
export async function readingAt<Content>(
  catalogue: InputCatalogue,
  ...place: Parameters<typeof reference>
): Promise<Reading<Content> | undefined> {
  const input = reference(...place);
  return input && ((await catalogue.reading(input)) as Reading<Content>);
}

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
