// Node 20 has only its costly optimiser, and spends a sixth of a short run on functions that are soon finished with.
if (process.versions.node.startsWith('20.'))
  require('node:v8').setFlagsFromString('--interrupt-budget=500000');
