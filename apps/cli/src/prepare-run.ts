import { realpath } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { FaultList } from '#errors';
import type { InputReference } from '#runs';
import { readDocument, unreadable } from './files.js';
import { nameTableFiles } from './product-tables.js';

const RUN_ID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** A sound specification, with the files to upload and the specifications to run before it. */
export interface PreparedRun {
  readonly specFile: string;
  /** The same however the file is reached, so that it runs once. */
  readonly identity: string;
  readonly kind: string;
  readonly document: unknown;
  readonly files: readonly { readonly file: string; readonly reference: InputReference }[];
  readonly earlier: readonly { readonly path: InputReference['path']; readonly run: PreparedRun }[];
}

/** `waiting` are the specifications that lead to this one. */
export async function prepareRun(specFile: string, waiting: readonly string[] = []): Promise<PreparedRun> {
  const document = await readDocument(specFile);
  const identity = await realpath(specFile).catch(() => specFile);
  const { earlierRuns, parseSpec } = await import('#runs');
  const beside = (name: string): string => (isAbsolute(name) ? name : join(dirname(specFile), name));
  parseSpec(document, specFile);
  await nameTableFiles(document as object, beside);
  const { kind, spec } = parseSpec(document, specFile);
  const faults = new FaultList(specFile);

  // A book is read by its products, so it goes after them.
  const files = kind
    .inputs(spec)
    .filter(({ shipped }) => !shipped)
    .sort((a, b) => Number(a.afterProducts ?? false) - Number(b.afterProducts ?? false))
    .map((reference) => ({ file: beside(reference.name), reference }));
  for (const { file, reference } of files) {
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
      const run = await prepareRun(file, chain);
      if (wanted && run.kind !== wanted) refuse(`${file} is a ${run.kind}, not a ${wanted}`);
      earlier.push({ path, run });
    }
  }
  faults.throwIfAny();
  return { specFile, identity, kind: kind.name, document, files, earlier };
}
