import { brentRoot } from '#numerics';

/** Nodes and weights for ∫ f(x)·e^(−x²) dx / √π: the weights sum to 1. */
export function gaussHermite(count: number): { node: number; weight: number }[] {
  // Orthonormal under that weight.
  const hermite = (degree: number, x: number): number => {
    let [before, value] = [0, 1];
    for (let n = 0; n < degree; n++)
      [before, value] = [value, x * Math.sqrt(2 / (n + 1)) * value - Math.sqrt(n / (n + 1)) * before];
    return value;
  };
  // The roots of one degree separate those of the next.
  let roots: number[] = [];
  for (let degree = 1; degree <= count; degree++) {
    const edges = [-Math.sqrt(2 * degree + 1), ...roots, Math.sqrt(2 * degree + 1)];
    roots = edges.slice(1).map((edge, i) => brentRoot((x) => hermite(degree, x), edges[i], edge));
  }
  return roots.map((node) => {
    const below = hermite(count - 1, node);
    return { node, weight: 1 / (count * below * below) };
  });
}
