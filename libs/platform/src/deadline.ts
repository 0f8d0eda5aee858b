/** A week. Node fires a timer of over 24 days at once, and some of ours are multiples of a setting. */
const LONGEST_MS = 7 * 86_400_000;

export const timerMs = (seconds: number): number => Math.min(Math.ceil(seconds * 1000), LONGEST_MS);

/** Whether `work` ends in time. If it does not, it is left to itself. */
export async function endsWithin(ms: number, work: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, ms, false)));
  try {
    return await Promise.race([work.then(() => true), late]);
  } finally {
    clearTimeout(timer);
  }
}
