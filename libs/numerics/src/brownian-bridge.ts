/**
 * Turns `steps` independent standard normals, the most important first, into as many independent increments, in place.
 * The first sets the path's end, the second its middle, and so on by halves.
 */
export function brownianBridge(steps: number): (normals: Float64Array) => void {
  const spans = [[0, steps]];
  const fills: { left: number; middle: number; right: number; share: number; deviation: number }[] = [];
  for (const [left, right] of spans) {
    if (right - left < 2) continue;
    const middle = (left + right) >> 1;
    const share = (middle - left) / (right - left);
    fills.push({ left, middle, right, share, deviation: Math.sqrt(share * (right - middle)) });
    spans.push([left, middle], [middle, right]);
  }
  const levels = new Float64Array(steps + 1);
  return (normals) => {
    levels[steps] = Math.sqrt(steps) * normals[0];
    for (let k = 1; k < steps; k++) {
      const { left, middle, right, share, deviation } = fills[k - 1];
      levels[middle] = levels[left] + share * (levels[right] - levels[left]) + deviation * normals[k];
    }
    for (let k = 0; k < steps; k++) normals[k] = levels[k + 1] - levels[k];
  };
}
