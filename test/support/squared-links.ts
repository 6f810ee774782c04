import { braidClosure } from '../../src/link/braid.js';
import { type Diagram, mirror } from '../../src/link/diagram.js';
import type { Random } from '../../src/support/random.js';

/**
 * A full twist on three strands with random letters put in, or its mirror. Most such links have a non-zero Sq². So that
 * the reduced theory has one too, some have a split circle as their last component.
 */
export function randomTwistedLink(random: Random, extraCrossings: number): Diagram {
  const strands = 3 + random.below(2);
  const word = [1, 2, 1, 2, 1, 2];
  for (let count = 0; count < extraCrossings; count++) {
    const letter = random.pick([1, 1, 1, -1]) * (1 + random.below(strands - 1));
    word.splice(random.below(3) === 0 ? random.below(word.length) : word.length, 0, letter);
  }
  const diagram = braidClosure(strands + random.below(2), word);
  return random.below(2) === 0 ? diagram : mirror(diagram);
}
