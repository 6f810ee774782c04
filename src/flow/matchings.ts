/** Combinatorial matchings of points, and the special graph structures they give (sections 3.2 and 5.2 of the paper). */
import {
  type Bit,
  byLowerObject,
  type Circle,
  type FlowCategory,
  type Interval,
  type Path,
  pathKey,
  pathSign,
  type Point,
} from './category.js';
import { SpecialGraph } from './special-graph.js';

/** Disjoint ordered pairs of points. */
export class Matching {
  private readonly pairs = new Map<Point, readonly [Point, Point]>();

  /** Pairs the points in the order given. If their number is odd, the last stays unmatched. */
  matchInOrder(points: readonly Point[]): void {
    for (let index = 1; index < points.length; index += 2) {
      const pair = [points[index - 1], points[index]] as const;
      for (const point of pair) this.pairs.set(point, pair);
    }
  }

  pairOf(point: Point): readonly [Point, Point] | undefined {
    return this.pairs.get(point);
  }
}

/**
 * Step 2: a maximal partial combinatorial matching. It pairs opposite signs while it can, so those pairs are the ones
 * that Whitney tricks remove, and an unmatched point of M(a, b) has the sign of [a : b].
 */
export function partialMatching(category: FlowCategory): Matching {
  const matching = new Matching();
  for (const object of category.objects) {
    for (const points of byLowerObject(category.from(object).points).values()) {
      const [positive, negative] = [0, 1].map((sign) => points.filter((point) => point.sign === sign));
      while (positive.length > 0 && negative.length > 0) matching.matchInOrder([positive.pop()!, negative.pop()!]);
      matching.matchInOrder([...positive, ...negative]);
    }
  }
  return matching;
}

export interface PathVertex extends Path {
  readonly sign: Bit;
}

/**
 * The special graph structure on the intervals and circles of some moduli spaces M(a, c). With a partial matching P
 * alone it is Γ_P; with an extension C of P it is the paper's barred Γ_C; and when P is empty, that is Γ_C itself.
 */
export function matchedGraph(
  intervals: readonly Interval[],
  circles: readonly Circle[],
  partial: Matching,
  extension?: Matching,
): SpecialGraph<PathVertex> {
  const graph = new SpecialGraph<PathVertex>();
  const vertices = new Map<string, PathVertex>();
  for (const { ends, frame } of intervals) {
    const [start, end] = ends.map((path) => ({ ...path, sign: pathSign(path) }));
    vertices.set(pathKey(start), start).set(pathKey(end), end);
    graph.addInterval(start, end, frame);
  }
  for (const { frame } of circles) graph.addLoops(frame);
  for (const vertex of vertices.values()) {
    const { upper, lower } = vertex;
    const upperPair = partial.pairOf(upper);
    const lowerPair = partial.pairOf(lower) ?? (upperPair ? undefined : extension?.pairOf(lower));
    if (lowerPair) {
      if (lowerPair[0] === lower) graph.addMatch(vertex, vertices.get(pathKey({ upper, lower: lowerPair[1] }))!);
    } else if (upperPair?.[0] === upper) {
      graph.addMatch(vertex, vertices.get(pathKey({ upper: upperPair[1], lower }))!);
      graph.addLoops(lower.sign);
    }
  }
  return graph;
}
