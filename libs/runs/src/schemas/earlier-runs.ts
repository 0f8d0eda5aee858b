import type { RunReference } from '../common/inputs.js';
import { isObject } from './schema-shape.js';

type Path = RunReference['path'];

/** Where a calibration may stand for a model. A star is every key or entry. */
const MODEL_PLACES = ['market.indices.*.model', 'market.rates', 'models.*.indices.*.model', 'models.*.rates'];

function namesAt(value: unknown, [key, ...rest]: readonly string[], path: Path = []): RunReference[] {
  if (key === undefined) return typeof value === 'string' ? [{ path, name: value }] : [];
  const entries: [string | number, unknown][] = Array.isArray(value)
    ? [...value.entries()]
    : isObject(value)
      ? Object.entries(value)
      : [];
  return entries.flatMap(([own, entry]) =>
    key === '*' || key === own ? namesAt(entry, rest, [...path, own]) : [],
  );
}

export const calibrationReferences = (spec: unknown): RunReference[] =>
  MODEL_PLACES.flatMap((place) => namesAt(spec, `${place}.calibration`.split('.'))).map((reference) => ({
    ...reference,
    kind: 'calibration',
  }));

/** Every place that names an earlier run: each calibration, `previous`, and those that the kind itself lists. */
export function earlierRuns<Spec>(
  kind: { earlierRuns?(spec: Spec): RunReference[] },
  spec: Spec,
): RunReference[] {
  const all = [
    ...calibrationReferences(spec),
    ...namesAt(spec, ['previous']),
    ...(kind.earlierRuns?.(spec) ?? []),
  ];
  return [...new Map(all.map((reference) => [JSON.stringify(reference.path), reference])).values()];
}

export const pathText = (path: Path): string =>
  path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${key}`)).join('');
