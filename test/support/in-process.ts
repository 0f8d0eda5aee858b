// A whole run from its files, with no server: the document, the readers and the run kind.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseDocument } from '#formats';
import { runInMemory } from '../../libs/runs/src/testing/memory.js';

/** `textOf` gives a file's text by its name. */
export const runOnFiles = (document, textOf) =>
  runInMemory(document, new Proxy({}, { get: (_, name) => textOf(name) }));

export const runSpecFile = (path, changes = {}) =>
  runOnFiles({ ...parseDocument(path, readFileSync(path)), ...changes }, (name) =>
    readFileSync(join(dirname(path), name), 'utf8'),
  );
