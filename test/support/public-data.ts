import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe } from '@jest/globals';

const folder =
  process.env.HIGHWATER_TEST_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** A real public file. They may not be redistributed, so they live outside the repository. */
export const publicFile = (name) => join(folder, name);

export const describeWithPublicData = existsSync(folder) ? describe : describe.skip;
