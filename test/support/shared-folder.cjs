const { mkdtempSync, realpathSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

// A folder that lasts for the whole test run, so that suites need not each make a Postgres cluster.
module.exports = () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'highwater-test-')));
  process.env.HIGHWATER_TEST_SHARED = folder;
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
};
