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

/** The ranks of the squares out of one degree. */
export interface SquareRanks {
  degree: number;
  sq1: number;
  sq2: number;
  /** Sq³ = Sq¹Sq². */
  sq3: number;
  /** Lipshitz and Sarkar's St. At width 3, with no torsion of order 4, it counts X(η), X(_2η), X(η2) and X(_2η2). */
  st: [number, number, number, number];
}

/** For each degree out of which a square is not zero, ascending. */
export function squareRanks(diagram: CellDiagram): SquareRanks[] {
  const action = new SteenrodAction(diagram);
  return action.degrees().flatMap((degree): SquareRanks[] => {
    const bocksteins = action.images([1], degree);
    const squares = action.images([2], degree);
    const sq1 = bocksteins.filter((image) => image !== 0n).length;
    const r1 = rank(squares);
    if (r1 === 0) return sq1 > 0 ? [{ degree, sq1, sq2: 0, sq3: 0, st: [0, 0, 0, 0] }] : [];
    // Sq¹ is diagonal, so its kernel is spanned by cells.
    const onKernel = squares.filter((_, index) => bocksteins[index] === 0n);
    const boundaries = action.images([1], degree + 1);
    const meet = (vectors: Vector[]): number => rank(vectors) + rank(boundaries) - rank([...vectors, ...boundaries]);
    const [r2, r3, r4] = [rank(onKernel), meet(squares), meet(onKernel)];
    return [{ degree, sq1, sq2: r1, sq3: action.rank([1, 2], degree), st: [r2 - r4, r1 - r2 - r3 + r4, r4, r3 - r4] }];
  });
}
