/** The Steenrod operations that a cell diagram determines, and their ranks, which do not depend on the basis. */
import { apply, type LinearMap, rank, unitVector, type Vector } from '../algebra/f2.js';
import type { CellDiagram } from './cell-diagram.js';

/** A composite of squares, written as usual: `[1, 2]` is Sq¹Sq², which applies Sq² and then Sq¹. */
export type Composite = readonly (1 | 2)[];

/** Sq¹ and Sq² of a cell diagram, as maps on the F₂-span of all its cells. */
export class SteenrodAction {
  private readonly squares: Record<1 | 2, LinearMap>;
  private readonly cellsByDegree = new Map<number, number[]>();

  constructor({ cells, edges, sq2 }: CellDiagram) {
    const [first, second] = [cells.map(() => 0n), cells.map(() => 0n)];
    for (const [lower, upper, order] of edges) if (order === 2) first[lower] = unitVector(upper);
    for (const [lower, upper] of sq2) second[lower] ^= unitVector(upper);
    this.squares = { 1: first, 2: second };
    for (const degree of [...new Set(cells)].sort((a, b) => a - b)) this.cellsByDegree.set(degree, []);
    cells.forEach((degree, cell) => this.cellsByDegree.get(degree)!.push(cell));
  }

  /** The degrees that have cells, ascending. */
  degrees(): number[] {
    return [...this.cellsByDegree.keys()];
  }

  /** The image of each cell of a degree. */
  images(composite: Composite, degree: number): Vector[] {
    return (this.cellsByDegree.get(degree) ?? []).map((cell) =>
      composite.reduceRight((vector, square) => apply(this.squares[square], vector), unitVector(cell)),
    );
  }

  /** The rank of an operation out of a degree. */
  rank(composite: Composite, degree: number): number {
    return rank(this.images(composite, degree));
  }
}

const COMPARED: readonly Composite[] = [[2], [2, 1], [1, 2], [1, 2, 1], [2, 2]];

/** Rows `[degree, Sq², Sq²Sq¹, Sq¹Sq², Sq¹Sq²Sq¹, Sq²Sq²]` of ranks out of each degree, without the rows of zeros. */
export function operationRanks(diagram: CellDiagram): number[][] {
  if (diagram.sq2.length === 0) return [];
  const action = new SteenrodAction(diagram);
  return action
    .degrees()
    .map((degree) => [degree, ...COMPARED.map((composite) => action.rank(composite, degree))])
    .filter((row) => row.slice(1).some((value) => value > 0));
}

/** The degrees out of which the Adem relation Sq²Sq² = Sq¹Sq²Sq¹ fails. A spectrum has none. */
export function ademFailures(diagram: CellDiagram): number[] {
  if (diagram.sq2.length === 0) return [];
  const action = new SteenrodAction(diagram);
  return action.degrees().filter((degree) => {
    const right = action.images([1, 2, 1], degree);
    return action.images([2, 2], degree).some((left, index) => left !== right[index]);
  });
}
