/** An exact integer: a `number` whenever it is a safe one, and a `bigint` only beyond. So zero is always `0`. */
export type Integer = number | bigint;

function demoted(value: bigint): Integer {
  return value >= Number.MIN_SAFE_INTEGER && value <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

/** a + k·b */
export function addMultiple(a: Integer, k: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof k === 'number' && typeof b === 'number') {
    const product = k * b;
    if (Math.abs(a) + Math.abs(product) <= Number.MAX_SAFE_INTEGER) return a + product;
  }
  return demoted(BigInt(a) + BigInt(k) * BigInt(b));
}

export function absolute(a: Integer): Integer {
  return a < 0 ? -a : a;
}

/** A k for which |a − k·b| ≤ |b| / 2. */
export function nearestQuotient(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && a % b === 0) return a / b;
  const [dividend, divisor] = [BigInt(a), BigInt(b)];
  const quotient = dividend / divisor;
  if (absolute(2n * (dividend % divisor)) <= absolute(divisor)) return demoted(quotient);
  return demoted(quotient + (dividend < 0n === divisor < 0n ? 1n : -1n));
}

/** The residue in 0 … modulus − 1. */
export function residue(a: Integer, modulus: number): number {
  const signed = typeof a === 'number' ? a % modulus : Number(a % BigInt(modulus));
  return signed < 0 ? signed + modulus : signed + 0;
}
