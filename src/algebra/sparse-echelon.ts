/** Sparse vectors in echelon form, over Q or a prime field. No division is needed in either. */
import { checkLimits } from '../support/limits.js';

/** Coordinates with their values, by ascending coordinate. */
export type SparseVector = readonly (readonly [coordinate: number, value: bigint])[];

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** A span, with one vector for each *lead*: the least coordinate of a vector that is not zero. */
export class SparseEchelon {
  private readonly characteristic: bigint;
  private readonly byLead = new Map<number, SparseVector>();

  /** The characteristic is 0 or a prime. */
  constructor(characteristic: number) {
    this.characteristic = BigInt(characteristic);
  }

  hasLead(coordinate: number): boolean {
    return this.byLead.has(coordinate);
  }

  /** The lead that a vector would add to the span; undefined if it lies in the span. With `keep`, it is added. */
  reduce(given: SparseVector, keep = true): number | undefined {
    checkLimits();
    let vector = this.combine(1n, given, 0n, []);
    for (let pivot; vector.length > 0 && (pivot = this.byLead.get(vector[0][0])) !== undefined;) {
      vector = this.combine(pivot[0][1], vector, -vector[0][1], pivot);
    }
    if (keep && vector.length > 0) this.byLead.set(vector[0][0], vector);
    return vector[0]?.[0];
  }

  /** a·u + b·v, up to a unit of the field that keeps its values small. */
  private combine(a: bigint, u: SparseVector, b: bigint, v: SparseVector): SparseVector {
    const { characteristic } = this;
    const sum: [number, bigint][] = [];
    let content = 0n;
    for (let i = 0, j = 0; i < u.length || j < v.length;) {
      const coordinate = Math.min(i < u.length ? u[i][0] : Infinity, j < v.length ? v[j][0] : Infinity);
      let value = 0n;
      if (i < u.length && u[i][0] === coordinate) value += a * u[i++][1];
      if (j < v.length && v[j][0] === coordinate) value += b * v[j++][1];
      if (characteristic > 0n) value %= characteristic;
      else if (content !== 1n) content = gcd(value < 0n ? -value : value, content);
      if (value !== 0n) sum.push([coordinate, value]);
    }
    if (content > 1n) for (const entry of sum) entry[1] /= content;
    return sum;
  }
}
