const { runInContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

// Each suite compiles its modules afresh, and is as short-lived as a command.
require('../../bin/optimiser.cjs');

const BUILT_INS = 'Math, Number, Array, Object, Map, Float64Array, Int32Array, Uint32Array, Uint8Array';

// In Jest's sandbox each use of a global is a call out of V8, which slows numerical loops.
// Constants of the same names are found first, and cost nothing.
module.exports = class extends TestEnvironment {
  constructor(...args) {
    super(...args);
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.context);
  }
};
