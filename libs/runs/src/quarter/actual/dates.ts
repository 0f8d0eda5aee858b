const DAY = 86_400_000;

export const daysBetween = (from: string, to: string): number => (Date.parse(to) - Date.parse(from)) / DAY;

/** The dates on which months 0 to `months` end. A period that starts at a month's end keeps to the months' ends. */
export function monthEnds(from: string, to: string, months: number): string[] {
  const [year, month, day] = from.split('-').map(Number);
  const lastDay = (later: number): number => new Date(Date.UTC(year, month + later, 0)).getUTCDate();
  const between = Array.from({ length: Math.max(0, months - 1) }, (_, i) => {
    const own = day === lastDay(0) ? lastDay(i + 1) : Math.min(day, lastDay(i + 1));
    return new Date(Date.UTC(year, month + i, own)).toISOString().slice(0, 10);
  });
  return [from, ...between, to];
}
