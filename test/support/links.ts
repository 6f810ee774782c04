import { braidClosure } from '../../src/link/braid.js';
import { type Diagram, diagramFromPD, diagramFromSlots, toPD } from '../../src/link/diagram.js';
import { PlanarMap } from '../../src/link/planar-map.js';
import { opposite, turn } from '../../src/link/slots.js';
import type { Random } from '../../src/support/random.js';

/** The closure of a random braid on two strands or more. Letters tend to repeat, which makes twist regions. */
export function randomBraid(random: Random, strands: number, crossings: number): Diagram {
  const word: number[] = [];
  while (word.length < crossings) {
    const repeat = word.length > 0 && random.below(4) === 0;
    word.push(repeat ? word[word.length - 1] : random.pick([1, -1]) * (1 + random.below(strands - 1)));
  }
  return braidClosure(strands, word);
}

/**
 * The same link after random Reidemeister moves, in both directions. A move adds at most two crossings, and about half
 * a crossing on average; a crossingless circle gets a kink beforehand.
 */
export function scramble(diagram: Diagram, random: Random, moves: number): Diagram {
  const map = new PlanarMap(diagramFromPD(toPD(diagram)));
  const corners = () => random.shuffled([...Array(4 * map.size).keys()]);
  const addBigon = (corner: number) => {
    const others = otherCorners((c) => map.nextCorner(c), corner);
    if (others.length > 0) map.addBigon(corner, random.pick(others), random.below(2) === 0);
    return others.length > 0;
  };
  for (let made = 0; made < moves;) {
    const kind = random.below(10);
    if (kind < 1) map.addKink(corners()[0], random.below(2) === 0);
    else if (kind < 4) corners().some(addBigon);
    else if (kind < 9 && !corners().some((corner) => map.slideTriangle(corner))) continue;
    else if (kind === 9 && (map.size <= 2 || !corners().some((corner) => map.removeFace(corner)))) continue;
    made++;
  }
  return map.toDiagram();
}

/** The same diagram with its crossings listed in a random order. */
export function shuffleCrossings(diagram: Diagram, random: Random): Diagram {
  const order = random.shuffled([...diagram.crossings.keys()]);
  return { ...diagram, crossings: order.map((x) => diagram.crossings[x]), signs: order.map((x) => diagram.signs[x]) };
}

/**
 * A random diagram with exactly this many crossings, grown by pinching two edges of a face together, mostly so that the
 * face alternates. It may have kinks, nugatory crossings, split pieces, crossingless circles and several components.
 */
export function randomDiagram(random: Random, crossings: number): Diagram {
  const partner = new Int32Array(4 * crossings);
  const join = (s: number, t: number) => {
    partner[s] = t;
    partner[t] = s;
  };
  const nextCorner = (corner: number) => partner[turn(corner, 1)];
  for (let x = 0; x < crossings; x++) {
    if (x === 0 || random.below(40) === 0) {
      const slot = 4 * x + random.below(2);
      join(slot, turn(slot, 1));
      join(turn(slot, 2), turn(slot, 3));
      continue;
    }
    // Prefer to pinch across the loop of a kink, or most diagrams would be little else.
    const corners = [...Array(4 * x).keys()];
    const kinks = corners.filter((corner) => nextCorner(corner) === corner);
    const from = kinks.length > 0 && random.below(5) > 0 ? turn(random.pick(kinks), 3) : random.pick(corners);
    const others = otherCorners(nextCorner, from);
    const slot = 4 * x + ((from & 1) ^ Number(random.below(6) === 0));
    const fromEnd = nextCorner(from);
    join(turn(from, 1), slot);
    join(fromEnd, turn(slot, 3));
    if (others.length === 0 || random.below(20) === 0) {
      join(turn(slot, 1), turn(slot, 2));
    } else {
      const to = random.pick(others);
      join(nextCorner(to), turn(slot, 1));
      join(turn(to, 1), turn(slot, 2));
    }
  }

  const starts: (number | undefined)[] = crossings === 0 || random.below(12) === 0 ? [undefined] : [];
  const visited = new Set<number>();
  for (const start of random.shuffled([...partner.keys()])) {
    if (!visited.has(start)) starts.push(start);
    for (let slot = start; !visited.has(slot); slot = partner[opposite(slot)]) visited.add(slot).add(opposite(slot));
  }
  return diagramFromSlots(partner, random.shuffled(starts));
}

function otherCorners(nextCorner: (corner: number) => number, corner: number): number[] {
  const others: number[] = [];
  for (let other = nextCorner(corner); other !== corner; other = nextCorner(other)) others.push(other);
  return others;
}
