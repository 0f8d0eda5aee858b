import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, test } from '@jest/globals';

const folder =
  process.env.HIGHWATER_TEST_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** A real public file. They may not be redistributed, so they live outside the repository. */
export const publicFile = (name) => join(folder, name);

/** A file of lifelib's reference cases, which lie beside the public files. */
export const lifelibFile = (name) => join(folder, '../cases/lifelib', name);

/** Only the suites that need the files fail without them, not the other tests in the same file. */
function describeMissing(name) {
  describe(name, () => {
    test('has its public data', () => {
      throw new Error(`${folder} is absent. Set HIGHWATER_TEST_DATA to the folder of public files`);
    });
  });
}

const withoutData = process.env.HIGHWATER_TEST_NO_SKIPS ? describeMissing : describe.skip;

export const describeWithPublicData = existsSync(folder) ? describe : withoutData;
