import { expect, test } from '@jest/globals';
import { normalCdf, normalQuantile } from '#numerics';

// Both tables were worked out to 60 digits with mpmath, and cover each side of every change of formula.
test.each([
  [-37.3, 8.205494844930773e-305],
  [-20.1, 3.6896808637213897e-90],
  [-8, 6.220960574271784e-16],
  [-5.7, 5.990371401063528e-9],
  [-5.6, 1.071759025831093e-8],
  [-3, 0.0013498980316300946],
  [-1.5, 0.06680720126885807],
  [-0.68, 0.2482522304535705],
  [-0.67, 0.2514288950953101],
  [-0.1, 0.460172162722971],
  [0, 0.5],
  [0.3, 0.6179114221889527],
  [1, 0.8413447460685429],
  [2.5, 0.9937903346742238],
  [6, 0.9999999990134123],
])('normalCdf(%p)', (x, expected) => {
  expect(Math.abs(normalCdf(x) / expected - 1)).toBeLessThan(1e-15);
});

test.each([
  [1e-300, -37.0470962993612],
  [1e-50, -14.933337534788489],
  [1e-16, -8.222082216130435],
  [1e-11, -6.706023155495136],
  [2e-11, -6.604077590405634],
  [1e-5, -4.264890793922825],
  [0.01, -2.326347874040841],
  [0.07, -1.4757910281791706],
  [0.08, -1.4050715603096327],
  [0.3, -0.5244005127080408],
  [0.6, 0.2533471031357997],
  [0.975, 1.9599639845400538],
  [0.999999, 4.753424308817087],
])('normalQuantile(%p)', (p, expected) => {
  expect(Math.abs(normalQuantile(p) / expected - 1)).toBeLessThan(1e-15);
});

test('the two approximations invert each other', () => {
  for (let x = -37; x < 1; x += 0.0137) {
    expect(Math.abs(normalQuantile(normalCdf(x)) - x)).toBeLessThan(2e-15 * Math.max(1, -x));
  }
});

test('the limits are exact, and what is not a probability is refused', () => {
  expect([-Infinity, Infinity, NaN].map(normalCdf)).toEqual([0, 1, NaN]);
  expect([0, 0.5, 1].map(normalQuantile)).toEqual([-Infinity, 0, Infinity]);
  for (const p of [-0.1, 1.1, NaN]) expect(() => normalQuantile(p)).toThrow('must be from 0 to 1');
});
