/** Reproducible pseudo-random numbers: Marsaglia's 32-bit xorshift, from a scrambled seed. */
export class Random {
  private state: number;

  constructor(seed: number) {
    const mixed = Math.imul(seed ^ 0x5bd1e995, 0x9e3779b1);
    this.state = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) || 1;
  }

  /** A number in [0, 1). */
  fraction(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 2 ** 32;
  }

  /** An integer in [0, bound). */
  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}
