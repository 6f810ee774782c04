/** Pretzel and rational links, as closures of tangles. */
import { inputError } from '../support/errors.js';
import { type Diagram, diagramFromSlots } from './diagram.js';
import { checkSize } from './limits.js';
import { opposite } from './slots.js';

/** The free slots at the four ends of a tangle. */
type Tangle = Record<'northWest' | 'northEast' | 'southWest' | 'southEast', number>;

/**
 * Columns of half-twists side by side, right-handed where the number is positive. Components are ordered by where they
 * reach the top of a column, from the left, and run downwards there.
 */
export function pretzelLink(columns: readonly number[]): Diagram {
  if (columns.length === 0) throw inputError('A pretzel link needs a column of twists, as in P(-2,3,7).');
  const builder = new TangleBuilder(columns);
  const tangles = columns.map((twists) => builder.twistBelow(builder.vertical(), -twists));
  const tops = tangles.flatMap(({ northWest, northEast }) => [northWest, northEast]);
  return builder.close(
    tangles.reduce((left, right) => builder.beside(left, right)),
    tops,
  );
}

/**
 * Conway's rational link a₁ a₂ … aₙ, of the fraction aₙ + 1/(… + 1/a₁). The components enter the tangle from the west,
 * so that the link with the single term n is T(2, n).
 */
export function conwayLink(terms: readonly number[]): Diagram {
  if (terms.length === 0) throw inputError('A rational link needs a number of twists, as in C(2,2).');
  const builder = new TangleBuilder(terms);
  let tangle = terms.length % 2 === 1 ? builder.horizontal() : builder.vertical();
  terms.forEach((twists, i) => {
    tangle = (terms.length - i) % 2 === 1 ? builder.twistBeside(tangle, twists) : builder.twistBelow(tangle, twists);
  });
  return builder.close(tangle, [tangle.northWest, tangle.southWest]);
}

/** The numerator closure of the rational tangle p/q. */
export function rationalLink(p: number, q: number): Diagram {
  const terms: number[] = [];
  let [numerator, denominator] = [p, q];
  while (denominator !== 0) {
    const remainder = numerator % denominator;
    terms.unshift((numerator - remainder) / denominator);
    [numerator, denominator] = [denominator, remainder];
  }
  if (Math.abs(numerator) !== 1) throw inputError(`A rational link takes a fraction in lowest terms, not ${p}/${q}.`);
  return conwayLink(q === 0 ? [0, 0] : terms);
}

/** Slots past those of the crossings belong to plain arcs, each of which joins two opposite slots. */
class TangleBuilder {
  private readonly partner: number[] = [];
  private readonly crossingSlots: number;
  private nextCrossing = 0;
  private nextArcs: number;

  constructor(twists: readonly number[]) {
    const crossings = twists.reduce((sum, count) => sum + Math.abs(count), 0);
    checkSize(crossings);
    this.nextArcs = this.crossingSlots = 4 * crossings;
  }

  horizontal(): Tangle {
    const slot = (this.nextArcs += 4) - 4;
    return { northWest: slot, southWest: slot + 1, northEast: slot + 2, southEast: slot + 3 };
  }

  vertical(): Tangle {
    const arcs = this.horizontal();
    return { ...arcs, northEast: arcs.southWest, southWest: arcs.northEast };
  }

  beside(left: Tangle, right: Tangle): Tangle {
    this.join(left.northEast, right.northWest);
    this.join(left.southEast, right.southWest);
    return { ...left, northEast: right.northEast, southEast: right.southEast };
  }

  twistBeside(tangle: Tangle, twists: number): Tangle {
    for (let i = 0; i < Math.abs(twists); i++) tangle = this.beside(tangle, this.crossing(twists));
    return tangle;
  }

  twistBelow(tangle: Tangle, twists: number): Tangle {
    for (let i = 0; i < Math.abs(twists); i++) {
      const below = this.crossing(twists);
      this.join(tangle.southWest, below.northWest);
      this.join(tangle.southEast, below.northEast);
      tangle = { ...tangle, southWest: below.southWest, southEast: below.southEast };
    }
    return tangle;
  }

  /** Joins the northern ends, and the southern ones. Each component starts at the earliest of `entries` on it. */
  close(tangle: Tangle, entries: readonly number[]): Diagram {
    const { partner, crossingSlots } = this;
    this.join(tangle.northWest, tangle.northEast);
    this.join(tangle.southWest, tangle.southEast);
    const direct = new Int32Array(crossingSlots);
    const visited = new Set<number>();
    const starts: (number | undefined)[] = [];
    for (const entry of entries) {
      if (visited.has(entry)) continue;
      const path: number[] = [];
      for (let slot = entry; !visited.has(slot); slot = partner[opposite(slot)]) {
        visited.add(slot).add(opposite(slot));
        if (slot < crossingSlots) path.push(slot);
      }
      path.forEach((slot, i) => {
        const next = path[(i + 1) % path.length];
        [direct[opposite(slot)], direct[next]] = [next, opposite(slot)];
      });
      starts.push(path.at(0));
    }
    return diagramFromSlots(direct, starts);
  }

  /** The strand from the north-west is the upper one if the sign is positive. */
  private crossing(sign: number): Tangle {
    const slot = (this.nextCrossing += 4) - 4;
    return sign > 0
      ? { southWest: slot, southEast: slot + 1, northEast: slot + 2, northWest: slot + 3 }
      : { southEast: slot, northEast: slot + 1, northWest: slot + 2, southWest: slot + 3 };
  }

  private join(s: number, t: number): void {
    this.partner[s] = t;
    this.partner[t] = s;
  }
}
