import { expect, test } from '@jest/globals';
import { shownTo } from './personal.js';

const reader = { roles: ['reader'] };

test.each([
  [{ spec: { overrides: [{ where: { holder: 'Secret' } }] } }],
  [{ path: 'assumptions.overrides.0.where', before: null, after: { holder: 'Secret' } }],
  [{ path: 'groups.2.labels.holder', before: 'Secret', after: 'Other' }],
  [{ groups: [{ labels: { holder: 'Secret' }, totals: { policies: 9 } }] }],
  [{ faults: [{ row: 2, cause: '"A "Secret" name" is not a number' }] }],
])('%j is shown to a viewer, and withheld from a reader', (answer) => {
  expect(shownTo({ roles: ['reader', 'viewer'] }, answer)).toBe(answer);
  expect(JSON.stringify(shownTo(reader, answer))).not.toContain('Secret');
});

test('the label of ten policies is shown to a reader', () => {
  const group = { labels: { plan: 'Saver' }, totals: { policies: 10 } };
  expect(shownTo(reader, group)).toEqual(group);
});
