import { appendFileSync, cpSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { ROOT, scratchFolder, start } from './support/processes.js';

test('the command runs from its bundle only while that is whole and made from the built modules', async () => {
  const copy = scratchFolder();
  for (const part of [
    'package.json',
    'bin',
    'dist/apps/cli',
    'dist/apps/api',
    'dist/apps/worker',
    'dist/libs',
  ])
    cpSync(join(ROOT, part), join(copy, part), { recursive: true, filter: (file) => !file.endsWith('.ts') });
  cpSync(join(ROOT, 'scripts/bundle.js'), join(copy, 'scripts/bundle.js'));
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  const node = (...args) => start(process.execPath, args, { cwd: copy }).ended;
  expect(await node('scripts/bundle.js')).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(copy, 'dist/bundle/LICENSES.md'), 'utf8')).toMatch(
    /^## typeorm [\d.]+ \(MIT\)\n\n[^#]*Permission is hereby granted/m,
  );

  appendFileSync(join(copy, 'dist/bundle/main.js'), "\nconsole.error('bundled');");
  async function isBundled() {
    const { status, stderr } = await node('bin/highwater.js', '--version');
    expect(status).toBe(0);
    return stderr === 'bundled\n';
  }
  expect(await isBundled()).toBe(true);
  // Only a thread loads this one.
  appendFileSync(join(copy, 'dist/apps/worker/src/compute.thread.js'), '\n');
  expect(await isBundled()).toBe(false);
  rmSync(join(copy, 'dist/bundle'), { recursive: true });
  expect(await isBundled()).toBe(false);
});
