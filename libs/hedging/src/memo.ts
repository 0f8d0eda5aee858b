/** Works out each answer once. Arguments that differ only by rounding error share one. */
export function memo<Arguments extends number[], Result>(
  make: (...values: Arguments) => Result,
): (...values: Arguments) => Result {
  const made = new Map<string, Result>();
  return (...values) => {
    const rounded = values.map((value) => Math.round(value * 1e11) / 1e11) as Arguments;
    const key = rounded.join();
    if (!made.has(key)) made.set(key, make(...rounded));
    return made.get(key) as Result;
  };
}
