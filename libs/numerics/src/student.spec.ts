import { expect, test } from '@jest/globals';
import { studentInterval, studentQuantile } from '#numerics';

test.each([
  [0.975, 1, 12.706],
  [0.975, 2, 4.303],
  [0.995, 5, 4.032],
  [0.9995, 15, 4.073],
  [0.975, 120, 1.98],
])("Student's quantile at %d with %i degrees of freedom is the tables' %d", (level, freedom, t) =>
  expect(studentQuantile(level, freedom)).toBeCloseTo(t, 3),
);

test.each([
  [1, 12.706],
  [2, 4.303],
  [5, 2.571],
  [24, 2.064],
  [120, 1.98],
])("Student's 95%% interval on %i degrees is ±%d", (degrees, t) => {
  expect(studentInterval(0.95, degrees)).toBeCloseTo(t, 3);
});
