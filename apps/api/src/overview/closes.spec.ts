import { expect, test } from '@jest/globals';
import { closesOf } from './closes.js';

const run = (id, valuationDate, changes = {}) => ({
  id,
  valuationDate,
  kind: 'quarter',
  status: 'completed',
  entity: 'Example Life',
  submittedBy: 'a',
  wasApproved: false,
  ...changes,
});
const ids = (runs) => runs.map(({ id }) => id);
const closes = (newestFirst, ...standing) =>
  closesOf(
    newestFirst,
    standing.map((runId) => ({ runId })),
  );

test('one entity however it is spelt, with the run that stands for each date', () => {
  const [other, life] = closes(
    [
      run('restated', '2026-06-30', { wasApproved: true, entity: 'example  life' }),
      run('september', '2026-09-30', { wasApproved: true }),
      run('other', '2026-12-31', { entity: 'Another' }),
      run('june', '2026-06-30', { wasApproved: true }),
      run('draft', '2026-06-30'),
    ],
    'restated',
    'september',
  );
  expect(ids(life.approved)).toEqual(['restated', 'september']);
  expect(life.latest.id).toBe('september');
  expect(life.unapproved).toEqual([]);
  expect(ids(other.unapproved)).toEqual(['other']);
});

test('a rerun after approval awaits approval, and a failed one does not hide it', () => {
  const [life] = closes(
    [
      run('failed', '2026-06-30', { status: 'failed' }),
      run('second', '2026-06-30'),
      run('first', '2026-06-30', { wasApproved: true }),
    ],
    'first',
  );
  expect([life.latest.id, ids(life.approved), ids(life.unapproved)]).toEqual([
    'failed',
    ['first'],
    ['second'],
  ]);
  expect(life.toFollow.id).toBe('first');
});

test('the whole entity stands before a quarter of the same date', () => {
  const [life] = closes(
    [
      run('book', '2026-06-30', { wasApproved: true }),
      run('whole', '2026-06-30', { wasApproved: true, kind: 'entity' }),
    ],
    'book',
    'whole',
  );
  expect([life.latest.id, ids(life.approved)]).toEqual(['whole', ['whole']]);
  expect(life.toFollow.id).toBe('book');
});
