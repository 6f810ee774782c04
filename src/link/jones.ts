import type { Crossing, Diagram } from './diagram.js';
import { crossingOf, partnerSlots } from './slots.js';

const MOST_TRIED_CROSSINGS = 100_000;

/** Σ coefficients[i] · q^(lowest + 2i). All exponents have one parity, as they do in every sum of states below. */
interface Polynomial {
  readonly lowest: number;
  readonly coefficients: readonly bigint[];
}

/**
 * The unnormalised Jones polynomial in Khovanov's q, as its non-zero coefficients by ascending exponent. The unknot has
 * q + 1/q. It is the graded Euler characteristic of unreduced Khovanov cohomology.
 */
export function jonesPolynomial({ crossings, signs, components }: Diagram): Map<number, bigint> {
  let sum = bracket(narrowOrder(crossings).order.map((x) => crossings[x]));
  for (const edges of components) if (edges === 0) sum = timesCircle(sum);
  const negative = signs.filter((sign) => sign < 0).length;
  const lowest = sum.lowest + crossings.length - 3 * negative;
  const jones = new Map<number, bigint>();
  sum.coefficients.forEach((c, i) => {
    if (c !== 0n) jones.set(lowest + 2 * i, negative % 2 === 0 ? c : -c);
  });
  return jones;
}

/** An estimate of the steps that `jonesPolynomial` takes. It grows exponentially with the width of the diagram. */
export function jonesWork({ crossings }: Diagram): number {
  return narrowOrder(crossings).work;
}

function add(f: Polynomial, g: Polynomial): Polynomial {
  if (g.lowest < f.lowest) return add(g, f);
  const coefficients = f.coefficients.slice();
  const offset = (g.lowest - f.lowest) >> 1;
  while (coefficients.length < offset + g.coefficients.length) coefficients.push(0n);
  for (let i = 0; i < g.coefficients.length; i++) coefficients[offset + i] += g.coefficients[i];
  while (coefficients.length > 0 && coefficients[coefficients.length - 1] === 0n) coefficients.pop();
  return { lowest: f.lowest, coefficients };
}

function timesCircle({ lowest, coefficients }: Polynomial): Polynomial {
  return add({ lowest: lowest - 1, coefficients }, { lowest: lowest + 1, coefficients });
}

function timesMinusQ({ lowest, coefficients }: Polynomial): Polynomial {
  return { lowest: lowest + 1, coefficients: coefficients.map((c) => -c) };
}

/**
 * The Kauffman bracket, Σ (−q)^(1-smoothings) (q + 1/q)^circles over all states, one crossing at a time. The frontier
 * lists the edges with one end among the crossings so far. States that pair the frontier in the same way are added up,
 * under a key whose character i is the position in the frontier that is paired with position i.
 */
function bracket(crossings: readonly Crossing[]): Polynomial {
  const mate = new Array<number>(2 * crossings.length + 1).fill(0);
  const position = [...mate];
  /** Joins two edges by an arc, and tells whether that closes a circle. An edge not met before is its own mate. */
  const closes = (u: number, v: number): boolean => {
    const endOfU = mate[u];
    const endOfV = mate[v];
    mate[endOfU] = endOfV;
    mate[endOfV] = endOfU;
    return endOfU === v;
  };

  let frontier: number[] = [];
  let sums = new Map<string, Polynomial>([['', { lowest: 0, coefficients: [1n] }]]);
  for (const crossing of crossings) {
    const [a, b, c, d] = crossing;
    const nextFrontier = [...frontier];
    for (const edge of crossing) toggle(nextFrontier, edge);
    nextFrontier.forEach((edge, i) => (position[edge] = i));
    const nextSums = new Map<string, Polynomial>();
    for (const [matching, sum] of sums) {
      for (let smoothing = 0; smoothing < 2; smoothing++) {
        for (const edge of crossing) mate[edge] = edge;
        for (let i = 0; i < frontier.length; i++) mate[frontier[i]] = frontier[matching.charCodeAt(i)];
        let term = smoothing === 0 ? sum : timesMinusQ(sum);
        if (closes(a, smoothing === 0 ? b : d)) term = timesCircle(term);
        if (closes(c, smoothing === 0 ? d : b)) term = timesCircle(term);
        let key = '';
        for (const edge of nextFrontier) key += String.fromCharCode(position[mate[edge]]);
        const earlier = nextSums.get(key);
        nextSums.set(key, earlier === undefined ? term : add(earlier, term));
      }
    }
    frontier = nextFrontier;
    sums = nextSums;
  }
  return sums.get('')!;
}

/** Removes an item from a list, or appends it if it is not there. */
function toggle(list: number[], item: number): void {
  const index = list.indexOf(item);
  if (index < 0) list.push(item);
  else list.splice(index, 1);
}

/** The best greedy order found from one starting crossing after another, until more tries would cost more than they save. */
function narrowOrder(crossings: readonly Crossing[]): { order: number[]; work: number } {
  const partner = partnerSlots(crossings);
  const mostStarts = Math.min(crossings.length, MOST_TRIED_CROSSINGS / crossings.length);
  let best = greedyOrder(partner, 0);
  for (let start = 1; start < mostStarts && 32 * start * crossings.length < best.work; start++) {
    const candidate = greedyOrder(partner, start);
    if (candidate.work < best.work) best = candidate;
  }
  return best;
}

/**
 * Always takes a crossing with the most edges on the frontier, and of those the one that has waited longest. The work is
 * an estimate: a frontier of 2k edges has about 3^k matchings in the range that matters.
 */
function greedyOrder(partner: Int32Array, start: number): { order: number[]; work: number } {
  const count = partner.length / 4;
  const attached = new Array<number>(count).fill(0);
  const taken = new Array<boolean>(count).fill(false);
  const waiting = [start];
  const order: number[] = [];
  let width = 0;
  let work = 0;
  while (order.length < count) {
    if (waiting.length === 0) waiting.push(taken.indexOf(false));
    const x = waiting.reduce((most, y) => (attached[y] > attached[most] ? y : most));
    toggle(waiting, x);
    taken[x] = true;
    order.push(x);
    for (let slot = 4 * x; slot < 4 * x + 4; slot++) {
      const y = crossingOf(partner[slot]);
      if (y === x) continue;
      width += taken[y] ? -1 : 1;
      if (!taken[y] && attached[y]++ === 0) waiting.push(y);
    }
    work += 3 ** (width / 2);
  }
  return { order, work };
}
