// A whole run from its files, with no server: the document, the readers and the run kind.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bytesSource, parseDocument, readInput } from '#formats';
import { parseSpec } from '#runs';
import { runInMemory } from '../../libs/runs/src/testing/memory.js';

/** `bytesOf` gives a file's content by its name. */
export async function runOnFiles(document, bytesOf) {
  const { kind, spec } = parseSpec(document);
  const [files, warnings] = [{}, []];
  for (const { name, kind: fileKind, options = {} } of kind.inputs(spec)) {
    const book = [];
    const read = await readInput(
      fileKind,
      bytesSource(name, bytesOf(name)),
      options,
      (policy) => void book.push(policy),
    );
    files[name] =
      fileKind === 'portfolio' ? Object.assign(book, { headers: read.content.headers }) : read.content;
    warnings.push(...read.warnings);
  }
  const run = await runInMemory(document, files);
  return { ...run, warnings: [...warnings, ...run.warnings] };
}

export const runSpecFile = (path, changes = {}) =>
  runOnFiles({ ...parseDocument(path, readFileSync(path)), ...changes }, (name) =>
    readFileSync(join(dirname(path), name)),
  );
