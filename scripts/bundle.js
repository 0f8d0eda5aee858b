// Joins the built command and its libraries into a few files in dist/bundle. Node takes longer to find and read their
// two thousand modules than most commands take to do their work.
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative, sep } from 'node:path';
import { build } from 'rolldown';
import { BUNDLE, CONTENTS, digestOf } from '../bin/bundle.js';

const root = join(import.meta.dirname, '..');
const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** These find their own threads or binaries by path, so they are loaded from where they are installed. */
const UNBUNDLED = [/^piscina$/, /^msgpackr-extract$/];

/** The folder and name of the package that a file belongs to, unless it is ours. */
const packageOf = (file) => {
  const [, folder, name] = /^(.*node_modules\/((?:@[^/]+\/)?[^/]+))\//.exec(slashed(file)) ?? [];
  return folder && { folder, name };
};
const slashed = (path) => path.replaceAll(sep, '/');
const fromBundle = (file) => slashed(relative(BUNDLE, file));

/** A module still finds its files from its own place. A program that it starts beside itself is bundled too. */
const keepPlaces = {
  name: 'keep-places',
  transform: {
    filter: { code: 'import.meta.url' },
    handler(code, id) {
      // The bundler's own helpers are in no file.
      if (id.startsWith('\0')) return;
      const name = packageOf(id)?.name;
      if (name)
        return name in dependencies
          ? code.replaceAll('import.meta.url', `import.meta.resolve('${name}')`)
          : undefined;
      return code.replace(
        /new URL\('\.\/([\w.-]+\.js)', import\.meta\.url\)|import\.meta\.url/g,
        (text, file) => {
          if (!file) return `new URL('${fromBundle(id)}', import.meta.url).href`;
          this.emitFile({ type: 'chunk', id: join(dirname(id), file), fileName: basename(file) });
          return text;
        },
      );
    },
  },
};

/** TypeORM loads its driver for every database, and we use one. */
const onlyPostgres = {
  name: 'only-postgres',
  resolveId: {
    filter: { id: /^\.\/(?!postgres\/)[\w-]+\/\w+Driver$/ },
    handler: (_, importer) =>
      slashed(importer).endsWith('typeorm/driver/DriverFactory.js') ? '\0empty' : null,
  },
  load: { filter: { id: /^\0empty$/ }, handler: () => 'module.exports = {};' },
};

const rxjs = join(dirname(createRequire(import.meta.url).resolve('rxjs/package.json')), 'dist/esm');

rmSync(BUNDLE, { recursive: true, force: true });
const { output } = await build({
  cwd: root,
  input: { main: 'dist/apps/cli/src/main.js' },
  platform: 'node',
  external: UNBUNDLED,
  // A package's ES modules can be cut down to what is used.
  resolve: {
    mainFields: ['module', 'main'],
    alias: { 'rxjs/operators': join(rxjs, 'operators/index.js'), rxjs: join(rxjs, 'index.js') },
  },
  plugins: [keepPlaces, onlyPostgres],
  onLog(level, log, handle) {
    // The libraries ask for optional packages that we do not use.
    if (!packageOf(log.id ?? '')) handle(level === 'warn' ? 'error' : level, log);
  },
  checks: { pluginTimings: false, ineffectiveDynamicImport: false },
  output: {
    dir: BUNDLE,
    // Nest and TypeORM name routes and tables after classes.
    keepNames: true,
    comments: false,
    // One other character would make V8 hold a whole file in two bytes a character.
    charset: 'ascii',
  },
});

const modules = [...new Set(output.flatMap((chunk) => chunk.moduleIds ?? []))].filter(existsSync).sort();

const notices = [...new Set(modules.flatMap((file) => packageOf(file)?.folder ?? []))].map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  return [`## ${name} ${version} (${license})`, ...texts].join('\n\n');
});
writeFileSync(join(BUNDLE, 'LICENSES.md'), ['# Packages in this bundle', ...notices].join('\n\n') + '\n');

// Last, so that a bundle that was cut short is never used.
const files = modules.filter((file) => !packageOf(file)).map(fromBundle);
writeFileSync(CONTENTS, JSON.stringify({ files, digest: digestOf(files) }));
