import { spawnSync } from 'node:child_process';
import { describe, test } from '@jest/globals';

/** A suite that needs these commands. Without one it is skipped, or fails where nothing may be skipped. */
export function describeWith(...commands) {
  const missing = commands.find((command) => spawnSync(command, ['--version']).status !== 0);
  if (!missing) return describe;
  if (!process.env.HIGHWATER_TEST_NO_SKIPS) return describe.skip;
  return (name) =>
    describe(name, () =>
      test(`has ${missing}`, () => {
        throw new Error(`${missing} is not on the PATH`);
      }),
    );
}
