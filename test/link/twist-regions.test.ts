import { expect, it } from 'vitest';
import { braidClosure, torusLink } from '../../src/link/braid.js';
import { jonesPolynomial } from '../../src/link/jones.js';
import { glue, type GluedDiagram } from '../../src/link/twist-regions.js';
import { Random } from '../../src/support/random.js';
import { randomBraid, randomDiagram } from '../support/links.js';
import { countCircles, sumOfStates } from './invariants.js';

/** The graded Euler characteristic of the glued cube. */
function eulerCharacteristic({ regions, edgeCount, positive, negative }: GluedDiagram) {
  const offset = regions.reduce((sum, { index }) => sum + Math.max(0, -index), 0);
  let states = [{ degree: offset - negative, shift: offset + positive - 2 * negative, arcs: [] as number[][] }];
  for (const { edges, index } of regions) {
    const [a, b, c, d] = edges;
    const positions = Array.from({ length: Math.abs(index) + 1 }, (_, i) => i * Math.sign(index));
    states = states.flatMap(({ degree, shift, arcs }) =>
      positions.map((p) => {
        const [withA, withC] = (p === 0) === index > 0 ? [b, d] : [d, b];
        return { degree: degree + p, shift: shift + 2 * p - Math.sign(p), arcs: [...arcs, [a, withA], [c, withC]] };
      }),
    );
  }
  return sumOfStates(states.map((state) => ({ ...state, circles: countCircles(edgeCount, state.arcs) })));
}

it('gives a cube whose Euler characteristic is the Jones polynomial, however it glues', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 100; trial++) {
    for (const diagram of [randomDiagram(random, trial % 10), randomBraid(random, 2 + (trial % 3), trial % 9)]) {
      expect(eulerCharacteristic(glue(diagram))).toEqual(jonesPolynomial(diagram));
      expect(eulerCharacteristic(glue(diagram, { random }))).toEqual(jonesPolynomial(diagram));
    }
  }
});

it('makes one region of a closed twist', () => {
  for (const n of [1, 2, 3, 8, -2, -5]) {
    expect(glue(torusLink(2, n)).regions.map(({ index }) => Math.abs(index))).toEqual(n === 1 ? [] : [Math.abs(n)]);
  }
  expect(glue(braidClosure(2, [1, -1])).regions).toHaveLength(2);
});

it('glues in different ways at random', () => {
  const random = new Random(2);
  const counts = Array.from({ length: 200 }, () => glue(torusLink(2, 4), { random }).regions.length);
  expect(new Set(counts)).toEqual(new Set([1, 2, 3, 4]));
});

it('marks an edge of the chosen component', () => {
  // A circle, T(2,3), another circle and T(2,5), side by side.
  const diagram = braidClosure(6, [2, 2, 2, 5, 5, 5, 5, 5]);
  const marks = [0, 1, 2, 3].map((marked) => {
    const { regions, markedEdge } = glue(diagram, { marked });
    return regions.find(({ edges }) => edges.includes(markedEdge))?.index ?? `circle ${markedEdge}`;
  });
  expect(marks).toEqual(['circle 4', 3, 'circle 5', 5]);
  expect(glue(diagram)).toMatchObject({ markedEdge: -1, edgeCount: 6 });
  expect(() => glue(diagram, { marked: 4 })).toThrow(/has 4 components/);
});
