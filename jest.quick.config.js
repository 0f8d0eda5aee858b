import all from './jest.config.js';

// The tests that need no server and no build, less the slowest.
export default {
  ...all,
  roots: ['<rootDir>/apps', '<rootDir>/libs'],
  testPathIgnorePatterns: [
    '/node_modules/',
    'libs/formats/src/(fuzz|public-files).spec.ts',
    'libs/native/',
    'libs/projection/src/(random-products|kernel/(code/c|agreement|greeks)).spec.ts',
    'libs/market/src/(models/simulation|generator/sampling).spec.ts',
  ],
};
