import type { Fault, FaultList } from '#errors';

export const GREATEST_AGE = 150;

/** A figure at one age, and where it stands in the file. */
export interface AgeEntry {
  readonly age: number;
  /** Undefined where the cell is blank. */
  readonly value: number | undefined;
  readonly place: Pick<Fault, 'row' | 'column'>;
}

export type FilledEntry = AgeEntry & { readonly value: number };

/** The filled entries by rising age. Blanks may stand before or after them, but no age between may be missing. */
export function byAge(entries: readonly AgeEntry[], faults: FaultList): FilledEntry[] {
  const filled = entries
    .filter((entry): entry is FilledEntry => entry.value !== undefined)
    .sort((a, b) => a.age - b.age);
  const steps = filled.slice(1).map(({ age }, i) => age - filled[i].age);
  if (filled.length === 0) faults.add({ ...entries[0]?.place, cause: 'the table has no rates' });
  else if (steps.filter((step) => step === 5 || step === 10).length > steps.length / 2) {
    faults.add({
      ...filled[steps.findIndex((step) => step > 1) + 1].place,
      cause: bandsCause(steps.at(-1) ?? 5),
    });
  } else {
    steps.forEach((step, i) => {
      const [before, { age, place }] = [filled[i], filled[i + 1]];
      if (step === 0) faults.add({ ...place, cause: `age ${age} is repeated from row ${before.place.row}` });
      if (step > 1)
        faults.add({
          ...place,
          cause: `there is no figure for age ${before.age + 1}; a blank is not taken as zero`,
        });
    });
  }
  return filled;
}

export const bandsCause = (years: number): string =>
  `the table is in ${years}-year bands of age, so its figures are not yearly rates; use a table by single years of age`;

export function checkRate(rate: number, place: AgeEntry['place'], faults: FaultList): void {
  if (rate < 0) faults.add({ ...place, cause: `${rate} is negative, so it is not a death rate` });
  if (rate > 1) {
    faults.add({
      ...place,
      cause: `${rate} is above 1, so it is not a death rate; write decimals, or head a table's column "qx per 1000" or "lx"`,
    });
  }
}

/** Yearly death rates, which must be chances. */
export function checkRates(entries: readonly FilledEntry[], faults: FaultList): void {
  const before = faults.count;
  for (const { value, place } of entries) checkRate(value, place, faults);
  const closing = entries.find(
    ({ value }, i) => value === 1 && entries[i + 1]?.value > 0 && entries[i + 1].value < 1,
  );
  if (closing && faults.count === before) {
    faults.add({
      ...closing.place,
      cause: `the rate is 1 at age ${closing.age} and lower after it; if these are survivors, head the column "lx"`,
    });
  }
}

/** What is odd in valid rates. */
export function rateWarnings(entries: readonly FilledEntry[]): Fault[] {
  const warnings: Fault[] = [];
  const high = entries.slice(0, -1).find(({ age, value }) => age > 0 && age < 60 && value > 0.1);
  if (high) {
    warnings.push({
      ...high.place,
      cause: `the rate at age ${high.age} is ${high.value}, which is very high; is the table per cent or per mille?`,
    });
  }
  const zero = entries.find(({ value }, i) => value === 0 && entries[i - 1]?.value > 0);
  if (zero)
    warnings.push({ ...zero.place, cause: `the rate at age ${zero.age} is 0, so nobody dies at that age` });
  const last = entries.at(-1);
  if (last && last.value < 1) {
    warnings.push({
      cause: `the table ends at age ${last.age} with a rate below 1, so all who reach ${last.age + 1} die at once`,
      column: last.place.column,
    });
  }
  return warnings;
}
