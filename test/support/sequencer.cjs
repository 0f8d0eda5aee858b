const { basename, dirname } = require('node:path');
const Sequencer = require('@jest/test-sequencer').default;

/** These take far longer than their length suggests, and spend much of it waiting for timers. */
const LONGEST = ['faults', 'retries', 'cluster', 'command', 'console', 'outages'].map(
  (name) => `${name}.spec.ts`,
);

const rank = ({ path }) =>
  basename(dirname(path)) !== 'test' ? 0 : LONGEST.includes(basename(path)) ? 2 : 1;

// A fresh checkout has no timings, so Jest would go by length alone, and one worker would end long after the other.
module.exports = class extends Sequencer {
  async sort(tests) {
    return (await super.sort(tests)).sort((a, b) => rank(b) - rank(a));
  }
};
