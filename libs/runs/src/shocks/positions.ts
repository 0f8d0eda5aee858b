// Hedges and other assets, from the specification or from files.
import type { Hedge } from '#capital';
import type { Fault } from '#errors';
import type { InputCatalogue, InputReference } from '../common/inputs.js';
import { readingAt, reference } from '../schemas/references.js';
import type { ShockBasis } from './basis.js';
import type { AssetSpec } from './schema.js';

const LISTS = ['hedges', 'assets'] as const;

export interface PlacedPosition {
  readonly position: ShockBasis['hedges'][number];
  /** Where it, or one of its keys, was written. */
  readonly placeOf: (key?: string) => Omit<Fault, 'cause'>;
}

export const positionInputs = (spec: AssetSpec): InputReference[] =>
  LISTS.flatMap((list) => reference('positions', [list], spec[list]) ?? []);

export async function resolvePositions(
  spec: AssetSpec,
  catalogue: InputCatalogue,
): Promise<PlacedPosition[]> {
  const placed: PlacedPosition[] = [];
  for (const list of LISTS) {
    const given = spec[list] ?? [];
    const file = await readingAt<{ positions: Hedge[]; rows: number[] }>(
      catalogue,
      'positions',
      [list],
      given,
    );
    (file?.content.positions ?? (given as Hedge[])).forEach((position, i) =>
      placed.push({
        position: list === 'assets' ? { ...position, isAsset: true } : position,
        placeOf: (key) =>
          file
            ? {
                file: file.fileName,
                row: file.content.rows[i],
                column: key?.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
              }
            : { path: `${list}[${i}]${key ? `.${key}` : ''}` },
      }),
    );
  }
  return placed;
}
