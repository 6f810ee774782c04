/** The ring in which a differential is kept: the integers, exactly, or the integers mod 4. */
export type Coefficients = 'integral' | 'mod4';

export const COEFFICIENTS: readonly Coefficients[] = ['integral', 'mod4'];

/** C(n, 2) mod 2, for any 32-bit integer n, negative ones included. */
export function chooseTwo(n: number): number {
  return (n >> 1) & 1;
}
