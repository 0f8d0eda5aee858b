export const exactPut = (..._a: unknown[]): number | null => null;
