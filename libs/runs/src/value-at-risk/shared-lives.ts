// Each outer scenario has its own mortality, and working out its rates for a policy costs more than projecting it.
import { SEXES, type Assumptions, type Life, type Mortality, type Policy } from '#policy';
import type { BookAssumptions } from '../assumptions/basis.js';

/** Only select rates depend on how long a policy has run. */
const hasSelectRates = (book: BookAssumptions): boolean =>
  [book, ...(book.overrides ?? [])]
    .flatMap(({ mortality, annuitantMortality }) => [mortality, annuitantMortality])
    .flatMap((basis) =>
      typeof basis === 'object' && !('makeham' in basis) ? SEXES.map((sex) => basis[sex]) : [],
    )
    .some((source) => source && 'select' in source && source.select);

function shared(mortality: Mortality, keyOf: (life: Life) => string): Mortality {
  const [rates, survivals] = [new Map<string, Float64Array>(), new Map<string, Float64Array>()];
  return {
    ...mortality,
    monthlyRates(life, months) {
      const key = keyOf(life);
      let known = rates.get(key);
      if (!known || known.length < months) rates.set(key, (known = mortality.monthlyRates(life, months)));
      return known.subarray(0, months);
    },
    yearlySurvival(life, month) {
      const key = `${keyOf(life)} ${month}`;
      const known = survivals.get(key) ?? mortality.yearlySurvival(life, month);
      survivals.set(key, known);
      return known;
    },
  };
}

/** The same assumptions, with the rates of like lives worked out once. */
export function withSharedLives(
  book: BookAssumptions,
  assumptionsFor: (policy: Policy) => Assumptions,
): (policy: Policy) => Assumptions {
  const isSelect = hasSelectRates(book);
  const keyOf = ({ sex, ageMonths, durationMonths }: Life): string =>
    `${sex} ${ageMonths} ${isSelect ? durationMonths : ''}`;
  const made = new Map<Mortality, Mortality>();
  const sharing = (mortality: Mortality): Mortality =>
    made.get(mortality) ?? (made.set(mortality, shared(mortality, keyOf)).get(mortality) as Mortality);
  return (policy) => {
    const given = assumptionsFor(policy);
    return {
      ...given,
      mortality: sharing(given.mortality),
      annuitants: given.annuitants && sharing(given.annuitants),
    };
  };
}
