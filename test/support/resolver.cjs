const { existsSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { imports } = require('../../package.json');

const root = resolve(__dirname, '../..');

// Points Jest at the TypeScript source behind `#library` and `./file.js`, and leaves dependencies alone.
module.exports = (request, options) => {
  if (!resolve(options.basedir).startsWith(join(root, 'node_modules'))) {
    const built = imports[request];
    const target = built
      ? join(root, built.replace('./dist/', ''))
      : request.startsWith('.') && resolve(options.basedir, request);
    const source = target && target.endsWith('.js') && target.replace(/\.js$/, '.ts');
    if (source && existsSync(source)) return source;
  }
  return options.defaultResolver(request, options);
};
