/** Special graph structures (section 3.2 of the paper), and their normal form under the local moves (a) to (i). */
import { type Bit, bit } from './category.js';

export interface SignedVertex {
  readonly sign: Bit;
}

/**
 * An interval component in normal form: one standard edge if its ends differ in sign, and otherwise two standard edges
 * with an edge between them that points from the start to the end.
 */
export type Strand<Vertex> = readonly [start: Vertex, end: Vertex];

/** The paper's I(a, c) and o(a, c): the interval components, and the number of loops mod 2. */
export interface ReducedGraph<Vertex> {
  readonly strands: readonly Strand<Vertex>[];
  readonly loops: Bit;
}

/** An edge as seen from one end, with the number of loops it costs to make it standard and point it away. */
interface HalfEdge<Vertex> {
  to: Vertex;
  cost: number;
}

/** Vertices are compared by identity. */
export class SpecialGraph<Vertex extends SignedVertex> {
  private readonly framed = new Map<Vertex, HalfEdge<Vertex>>();
  private readonly matched = new Map<Vertex, HalfEdge<Vertex>>();
  private loops = 0;

  /** Adds an edge of E′ or, between vertices of one sign, a strand of three edges. */
  addInterval(start: Vertex, end: Vertex, frame: Bit = 0): void {
    link(this.framed, start, end, frame);
  }

  /** Adds an edge of E − E′, which is directed if the signs agree. */
  addMatch(start: Vertex, end: Vertex): void {
    link(this.matched, start, end, 0);
  }

  addLoops(count: number): void {
    this.loops += count;
  }

  /** The normal form. Without boundary points, its `loops` is o(Γ) = |L| + Σ (1 + F(C) + D(C)). */
  reduce(): ReducedGraph<Vertex> {
    const visited = new Set<Vertex>();
    let loops = this.loops;
    /** Follows a component to its far end, or once around, turning frames and backward edges into loops. */
    const walk = (start: Vertex): Vertex => {
      for (let vertex = start; ;) {
        const interval = this.framed.get(vertex)!;
        const match = this.matched.get(interval.to);
        visited.add(vertex).add(interval.to);
        loops += interval.cost + (match?.cost ?? 0);
        if (match === undefined || match.to === start) return interval.to;
        vertex = match.to;
      }
    };
    const strands: Strand<Vertex>[] = [];
    for (const vertex of this.framed.keys())
      if (!visited.has(vertex) && !this.matched.has(vertex)) strands.push([vertex, walk(vertex)]);
    for (const vertex of this.framed.keys()) {
      if (visited.has(vertex)) continue;
      walk(vertex);
      loops++;
    }
    return { strands, loops: bit(loops) };
  }
}

function link<Vertex extends SignedVertex>(
  edges: Map<Vertex, HalfEdge<Vertex>>,
  start: Vertex,
  end: Vertex,
  frame: Bit,
): void {
  edges.set(start, { to: end, cost: frame });
  edges.set(end, { to: start, cost: frame + Number(start.sign === end.sign) });
}
