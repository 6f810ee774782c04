import { expect, it } from 'vitest';
import { braidClosure, torusLink } from '../../src/link/braid.js';
import type { Diagram } from '../../src/link/diagram.js';
import { jonesPolynomial } from '../../src/link/jones.js';
import { Random } from '../../src/support/random.js';
import { randomBraid, randomDiagram, shuffleCrossings } from '../support/links.js';
import { countCircles, sumOfStates } from './invariants.js';

function stateSum({ crossings, signs, components }: Diagram) {
  const n = crossings.length;
  const negative = signs.filter((sign) => sign < 0).length;
  const edgeCount = 2 * n + components.filter((edges) => edges === 0).length;
  return sumOfStates(
    Array.from({ length: 2 ** n }, (_, state) => {
      const ones = crossings.filter((_, x) => (state >> x) & 1).length;
      const arcs = crossings.flatMap(([a, b, c, d], x) => {
        const [withA, withC] = (state >> x) & 1 ? [d, b] : [b, d];
        return [
          [a - 1, withA - 1],
          [c - 1, withC - 1],
        ];
      });
      return { degree: ones - negative, shift: ones + n - 3 * negative, circles: countCircles(edgeCount, arcs) };
    }),
  );
}

it('agrees with the plain state sum', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 100; trial++) {
    for (const diagram of [randomDiagram(random, trial % 10), randomBraid(random, 2 + (trial % 5), trial % 9)]) {
      expect(jonesPolynomial(diagram)).toEqual(stateSum(diagram));
    }
  }
});

it("agrees with Jones's formula on T(8,7), in any order of the crossings", () => {
  // (q + 1/q) t^21 (1 − t^9 − t^8 + t^15) / (1 − t²) at t = q², multiplied by 1 − q².
  const expected = new Map([
    [41, 1n],
    [57, -1n],
    [59, -1n],
    [71, 1n],
  ]);
  const jones = jonesPolynomial(shuffleCrossings(torusLink(8, 7), new Random(2)));
  for (let q = 0; q < 100; q++) expect((jones.get(q) ?? 0n) - (jones.get(q - 2) ?? 0n)).toBe(expected.get(q) ?? 0n);
});

it('is exact beyond 2^53', () => {
  const unlink = braidClosure(80, []);
  expect(jonesPolynomial(unlink)).toEqual(stateSum(unlink));
  // An alternating knot: its coefficients are huge, and at q = 1 they cancel to 2.
  const coefficients = [...jonesPolynomial(braidClosure(3, Array(50).fill([1, -2]).flat())).values()];
  expect(coefficients.some((c) => c > 2n ** 53n)).toBe(true);
  expect(coefficients.reduce((sum, c) => sum + c)).toBe(2n);
});
