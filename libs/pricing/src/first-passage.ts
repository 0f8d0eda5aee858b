import { InputError } from '#errors';

/**
 * Argesanu's measure of risk. Element n is the chance that a price which moves one step up or down, with equal chances,
 * is first `distance` steps from its start after n moves. The mean of that time is `distance` squared.
 */
export function firstPassage(distance: number, moves: number): Float64Array {
  for (const [path, value] of Object.entries({ distance, moves })) {
    if (!Number.isInteger(value) || value < 1)
      throw new InputError({ path, cause: `must be a whole number from 1, not ${value}` });
  }
  const passage = new Float64Array(moves + 1);
  if (distance > moves) return passage;
  // The chance of being each number of steps away, never having been `distance` away. Unlike the recurrence of the
  // generating function's coefficients, this subtracts nothing.
  let now = new Float64Array(distance + 1);
  let next = new Float64Array(distance + 1);
  now[0] = 1;
  for (let move = 1; move <= moves; move++) {
    next.fill(0);
    next[1] = now[0];
    for (let away = 1; away < distance; away++) {
      next[away - 1] += now[away] / 2;
      next[away + 1] += now[away] / 2;
    }
    passage[move] = next[distance];
    [now, next] = [next, now];
  }
  return passage;
}
