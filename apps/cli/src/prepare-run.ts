import { realpath } from 'node:fs/promises';
import { FaultList } from '#errors';
import type { InputReference } from '#runs';
import type { Client } from './client.js';
import { readDocument, unreadable } from './files.js';
import { nameTableFiles } from './product-tables.js';
import { besideFile, prepareBases, type PreparedBasis } from './shared-bases.js';

const RUN_ID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** A sound specification, with the files to upload and the specifications to run before it. */
export interface PreparedRun {
  readonly specFile: string;
  /** The same however the file is reached, so that it runs once. */
  readonly identity: string;
  readonly kind: string;
  readonly document: unknown;
  readonly files: readonly { readonly file: string; readonly reference: InputReference }[];
  /** Their sections are in the document, and their files are not among its own. */
  readonly bases: readonly PreparedBasis[];
  readonly earlier: readonly { readonly path: InputReference['path']; readonly run: PreparedRun }[];
}

/** `waiting` are the specifications that lead to this one. It gives nothing if any names a basis and there is no `client`. */
export async function prepareRun(
  specFile: string,
  client?: Client,
  waiting: readonly string[] = [],
): Promise<PreparedRun | undefined> {
  const written = await readDocument(specFile);
  const bases = await prepareBases(written, specFile, client);
  if (!bases) return undefined;
  const identity = await realpath(specFile).catch(() => specFile);
  const { basesNamedIn, earlierRuns, parseSpec, withSections } = await import('#runs');
  const beside = besideFile(specFile);
  const document = bases.length > 0 ? withSections(written as object, bases, specFile) : written;
  const shared = new Set<unknown>(['basis', ...basesNamedIn(document).flatMap(({ take = [] }) => take)]);
  parseSpec(document, specFile);
  if (!shared.has('products')) await nameTableFiles(document as object, beside);
  const { kind, spec } = parseSpec(document, specFile);
  const faults = new FaultList(specFile);

  // A book is read by its products, so it goes after them.
  const files = kind
    .inputs(spec)
    .filter(({ shipped, path }) => !shipped && !shared.has(path[0]))
    .sort((a, b) => Number(a.afterProducts ?? false) - Number(b.afterProducts ?? false))
    .map((reference) => ({ file: beside(reference.name), reference }));
  for (const { file, reference } of [...files, ...bases.flatMap((basis) => basis.files ?? [])]) {
    const fault = await unreadable(file);
    if (fault) faults.add({ path: reference.path.join('.'), cause: `cannot read ${file}: ${fault.cause}` });
  }

  const chain = [...waiting, identity];
  const earlier: PreparedRun['earlier'][number][] = [];
  for (const { path, name, kind: wanted } of earlierRuns(kind, spec)) {
    if (RUN_ID.test(name)) continue;
    const file = beside(name);
    const refuse = (cause: string): void => faults.add({ path: path.join('.'), cause });
    const fault = await unreadable(file);
    if (fault) refuse(`is not a run's id, and cannot be read as the specification ${file}: ${fault.cause}`);
    else if (chain.includes(await realpath(file))) refuse(`${file} would have to run before itself`);
    else {
      const run = await prepareRun(file, client, chain);
      if (!run) return undefined;
      if (wanted && run.kind !== wanted) refuse(`${file} is a ${run.kind}, not a ${wanted}`);
      earlier.push({ path, run });
    }
  }
  faults.throwIfAny();
  return { specFile, identity, kind: kind.name, document, files, bases, earlier };
}
