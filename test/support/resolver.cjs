const { existsSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { imports } = require('../../package.json');

const root = resolve(__dirname, '../..');

// Points Jest at the TypeScript source behind `#library` and `./file.js`, and leaves dependencies alone.
module.exports = (request, options) => {
  if (!options.basedir.includes('node_modules')) {
    if (Object.hasOwn(imports, request)) return join(root, imports[request]['highwater-source']);
    const source = /^\..*\.js$/.test(request) && resolve(options.basedir, request.replace(/js$/, 'ts'));
    if (source && existsSync(source)) return source;
  }
  return options.defaultResolver(request, options);
};
