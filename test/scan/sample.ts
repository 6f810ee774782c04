import type { CellDiagram } from '../../src/homotopy/cell-diagram.js';
import { operationRanks } from '../../src/homotopy/operations.js';
import { braidClosure } from '../../src/link/braid.js';
import type { Diagram } from '../../src/link/diagram.js';
import { Random } from '../../src/support/random.js';
import { randomBraid, randomDiagram, scramble, shuffleCrossings } from '../support/links.js';
import { randomTwistedLink } from '../support/squared-links.js';

const KINDS: ((random: Random) => Diagram)[] = [
  (random) => randomBraid(random, 3 + random.below(3), 4 + random.below(7)),
  (random) => randomDiagram(random, random.below(10)),
  (random) => randomTwistedLink(random, 1 + random.below(5)),
  (random) => scramble(randomTwistedLink(random, random.below(3)), random, 4),
  // The letter 3 occurs once, and so is a nugatory crossing between a full twist and a Hopf link.
  (random) => {
    const [bridge, clasp] = [random.pick([3, -3]), random.pick([4, -4])];
    return braidClosure(5 + random.below(2), [
      ...[1, 2, 1, 2, 1, 2].toSpliced(random.below(6), 0, bridge),
      clasp,
      clasp,
    ]);
  },
];

/** Small diagrams, untidied and with their crossings in any order. Most are made so as to have a square. */
export function sample(count: number): { seed: number; diagram: Diagram }[] {
  return Array.from({ length: count }, (_, seed) => {
    const random = new Random(seed);
    return { seed, diagram: shuffleCrossings(KINDS[seed % KINDS.length](random), random) };
  });
}

/** The unreduced theory, and then the reduced one at each component. */
export function markings(diagram: Diagram): (number | undefined)[] {
  return [undefined, ...diagram.components.keys()];
}

export function hasSquare(diagrams: Iterable<[number, CellDiagram]>): boolean {
  return [...diagrams].some(([, cells]) => operationRanks(cells).length > 0);
}
