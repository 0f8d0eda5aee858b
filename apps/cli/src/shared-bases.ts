// The bases that a specification takes its sections from: files beside it, or names that a server knows.
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { BasisView, DatasetView } from '#api';
import { InputError } from '#errors';
import type { BasisSections, BasisUse, InputReference } from '#runs';
import type { Client } from './client.js';
import { readDocument } from './files.js';
import { nameTableFiles } from './product-tables.js';

export type NamedBasis = BasisView & { sections: BasisSections };

export interface PreparedBasis {
  readonly use: BasisUse;
  /** The names of files in it become ids as those are uploaded. */
  readonly sections: BasisSections;
  /** Neither is there for a named basis, whose files are stored already. */
  readonly file?: string;
  readonly files?: readonly { readonly file: string; readonly reference: InputReference }[];
}

export const besideFile =
  (file: string) =>
  (name: string): string =>
    isAbsolute(name) ? name : join(dirname(file), name);

export function replace(document: unknown, [key, ...rest]: InputReference['path'], value: string): void {
  const holder = document as Record<string | number, unknown>;
  if (rest.length > 0) replace(holder[key], rest, value);
  else holder[key] = value;
}

/** The file may be a whole specification, of which only the sections of a basis are read. */
export async function readBasisFile(file: string, use: BasisUse = { file }): Promise<PreparedBasis> {
  const { BASIS_SECTIONS, basisInputs, sharedBasisSchema, validate } = await import('#runs');
  const document = await readDocument(file);
  const isSpec = typeof document === 'object' && document !== null && 'kind' in document;
  const own = isSpec
    ? Object.fromEntries(
        Object.entries(document).filter(([key]) => BASIS_SECTIONS.some((section) => section === key)),
      )
    : document;
  // Through JSON, since YAML may have one object stand in several places.
  const sections = JSON.parse(JSON.stringify(own)) as Parameters<typeof nameTableFiles>[0];
  validate(sharedBasisSchema, sections, file);
  await nameTableFiles(sections, besideFile(file));
  const files = basisInputs(validate(sharedBasisSchema, sections, file))
    .filter(({ shipped }) => !shipped)
    .map((reference) => ({ file: besideFile(file)(reference.name), reference }));
  return { use, sections, file, files };
}

/** Gives nothing if one is named and there is no server to ask yet. */
export async function prepareBases(
  document: unknown,
  specFile: string,
  client?: Client,
): Promise<PreparedBasis[] | undefined> {
  const { basesNamedIn } = await import('#runs');
  const bases: PreparedBasis[] = [];
  for (const use of basesNamedIn(document, specFile)) {
    if (use.file !== undefined) bases.push(await readBasisFile(besideFile(specFile)(use.file), use));
    else if (!client) return undefined;
    else {
      const { sections, datasetId, name, version } = await client
        .get<NamedBasis>('bases/version', { name: use.name, version: use.version })
        .catch((error: unknown) => {
          throw error instanceof InputError
            ? new InputError(error.faults.map(({ cause }) => ({ file: specFile, path: 'basis', cause })))
            : error;
        });
      bases.push({ use: { ...use, file: datasetId, name, version }, sections });
    }
  }
  return bases;
}

/** Uploads its files, and then itself with their ids, so that its own id stands for all of them. */
export async function uploadBasis(
  client: Client,
  { use, sections, file, files = [] }: PreparedBasis,
): Promise<string> {
  if (file === undefined) return use.file ?? '';
  for (const each of files)
    replace(sections, each.reference.path, (await client.upload(each.file, each.reference)).id);
  const query = new URLSearchParams({ kind: 'basis', name: `${basename(file).replace(/\.\w+$/, '')}.json` });
  return (await client.post<DatasetView>(`datasets?${query.toString()}`, sections)).id;
}
