import type { DatasetKind, InputCatalogue, InputReference, Reading } from '../common/inputs.js';
import { fileOptions } from './file-options.js';

export type Path = InputReference['path'];

export const at = (value: unknown, key: string): unknown =>
  (value as Record<string, unknown> | undefined)?.[key];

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
  catalogue: Pick<InputCatalogue, 'reading'>,
  ...place: Parameters<typeof reference>
): Promise<Reading<Content> | undefined> {
  const input = reference(...place);
  return input && ((await catalogue.reading(input)) as Reading<Content>);
}
