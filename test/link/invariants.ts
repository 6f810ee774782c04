import { expect } from 'vitest';
import { componentsOfEdges, type Diagram, diagramFromPD, toPD } from '../../src/link/diagram.js';
import { jonesPolynomial } from '../../src/link/jones.js';

/** The number of circles that arcs make of the edges from 0 to edgeCount − 1. */
export function countCircles(edgeCount: number, arcs: number[][]): number {
  const parent = [...Array(edgeCount).keys()];
  const root = (edge: number): number => (parent[edge] === edge ? edge : root(parent[edge]));
  for (const [u, v] of arcs) parent[root(u)] = root(v);
  return parent.filter((other, edge) => other === edge).length;
}

/** Sums terms (−1)^degree q^shift (q + 1/q)^circles. */
export function sumOfStates(states: { degree: number; shift: number; circles: number }[]): Map<number, bigint> {
  const sum = new Map<number, bigint>();
  for (const { degree, shift, circles } of states) {
    let binomial = degree % 2 === 0 ? 1n : -1n;
    for (let k = 0; k <= circles; k++) {
      const exponent = shift + circles - 2 * k;
      sum.set(exponent, (sum.get(exponent) ?? 0n) + binomial);
      binomial = (binomial * BigInt(circles - k)) / BigInt(k + 1);
    }
  }
  return new Map([...sum].filter(([, coefficient]) => coefficient !== 0n));
}

/** Twice the linking number of each pair of components. */
export function linkingMatrix(diagram: Diagram): number[][] {
  const componentOf = componentsOfEdges(diagram);
  const matrix = diagram.components.map(() => diagram.components.map(() => 0));
  diagram.crossings.forEach(([a, b], x) => {
    if (componentOf[a] === componentOf[b]) return;
    matrix[componentOf[a]][componentOf[b]] += diagram.signs[x];
    matrix[componentOf[b]][componentOf[a]] += diagram.signs[x];
  });
  return matrix;
}

/** Checks that `actual` is a planar, consistently oriented diagram with the invariants of `expected`. */
export function expectSameLink(actual: Diagram, expected: Diagram) {
  for (const diagram of [actual, diagramFromPD(toPD(actual))]) {
    expect(jonesPolynomial(diagram)).toEqual(jonesPolynomial(expected));
    expect(linkingMatrix(diagram)).toEqual(linkingMatrix(expected));
  }
}
