// From the top down. A layer may import only those below it.
const layers = [
  ['apps/web', 'apps/cli', 'bench', 'validation'],
  ['apps/api', 'apps/worker'],
  ['libs/platform', 'libs/highwater', 'libs/reports'],
  ['libs/runs', 'libs/store', 'libs/formats', 'libs/embedded', 'libs/native'],
  ['libs/calibration', 'libs/hedging', 'libs/capital'],
  ['libs/pricing', 'libs/projection'],
  ['libs/product'],
  ['libs/market', 'libs/policy'],
  ['libs/numerics'],
  ['libs/errors'],
];
// The folders of libs/runs, from the top down. Imports only go down, so there is no circle between folders.
const runLayers = [
  ['quarter', 'entity', 'value-at-risk', 'projection'],
  ['valuation', 'stress', 'capital', 'calibration', 'hedging', 'price'],
  ['shocks'],
  ['values'],
  ['evidence', 'cash-flows'],
  ['tiles'],
  ['book'],
  ['scenarios', 'assumptions'],
  ['market', 'portfolio', 'products'],
  ['parts', 'schemas'],
  ['codec'],
  ['common'],
];
const runFolders = (folders) => `^libs/runs/src/(${folders.join('|')})/`;
const pure =
  '^libs/(runs|calibration|hedging|capital|pricing|projection|product|market|policy|numerics|errors)/';
const anyOf = (folders) => `^(${folders.join('|')})/`;

module.exports = {
  forbidden: [
    ...layers.map((layer, depth) => ({
      name: `layer-${layer[0].replace('/', '-')}`,
      severity: 'error',
      from: { path: anyOf(layer) },
      to: { path: anyOf(layers.slice(0, depth + 1).flat()), pathNot: '^$1/' },
    })),
    ...runLayers.map((layer, depth) => ({
      name: `runs-layer-${layer[0]}`,
      severity: 'error',
      from: { path: runFolders(layer) },
      to: { path: runFolders(runLayers.slice(0, depth + 1).flat()), pathNot: '^libs/runs/src/$1/' },
    })),
    {
      name: 'every-folder-of-runs-has-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^libs/runs/src/[^/]+/', pathNot: runFolders(runLayers.flat()) },
    },
    {
      name: 'only-kinds-reach-the-top-of-runs',
      severity: 'error',
      from: { path: runFolders(runLayers.slice(2).flat()) },
      to: { path: '^libs/runs/src/[^/]+$' },
    },
    {
      name: 'every-folder-has-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^(apps|libs)/', pathNot: anyOf(layers.flat()) },
    },
    {
      name: 'only-through-the-index',
      severity: 'error',
      from: { path: '^((?:apps|libs)/[^/]+|bench|validation)/' },
      to: { path: '^(apps|libs)/', pathNot: ['^$1/', '^[^/]+/[^/]+/src/index\\.ts$'] },
    },
    {
      name: 'pure-libraries-do-no-io',
      severity: 'error',
      from: { path: pure },
      to: { dependencyTypes: ['core'], pathNot: '^(node:)?crypto$' },
    },
    {
      name: 'pure-libraries-use-no-framework',
      severity: 'error',
      from: { path: pure },
      to: { path: 'node_modules/(@nestjs|bullmq|ioredis|typeorm|pg|piscina|express)[/-]' },
    },
    {
      name: 'the-console-uses-only-the-routes',
      severity: 'error',
      from: { path: '^apps/web/' },
      to: { path: '^(apps|libs)/', pathNot: '^apps/web/' },
    },
    {
      name: 'only-the-store-uses-typeorm',
      severity: 'error',
      from: { pathNot: '^libs/store/' },
      to: { path: 'node_modules/typeorm/' },
    },
    {
      name: 'source-needs-no-dev-dependency',
      severity: 'error',
      // The console's libraries are bundled into it, and its benchmark, which drives a browser, is not shipped.
      from: { pathNot: '^(apps/web/|bench/console)' },
      to: { dependencyTypes: ['npm-dev', 'npm-no-pkg'], dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
  ],
  options: {
    exclude: '^(apps|libs|bench|validation)/.*(\\.spec\\.ts$|/testing/|/assembly/)',
    doNotFollow: 'node_modules',
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['highwater-source', 'import', 'node', 'default', 'types'],
    },
  },
};
