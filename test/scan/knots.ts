/** Constructed knots, for the tests of s. */
import { type Diagram, diagramFromSlots } from '../../src/link/diagram.js';
import type { Random } from '../../src/support/random.js';
import { randomBraid } from '../support/links.js';

/** The closure of a random braid on three to five strands, if need be with one crossing more. */
export function randomKnot(random: Random, crossings: number): Diagram {
  for (;;) {
    const diagram = randomBraid(random, 3 + random.below(3), crossings + random.below(2));
    if (diagram.components.length === 1) return diagram;
  }
}

/** The Whitehead double, in the blackboard framing, of the closure of a braid. `clasp` is 1 or −1. */
export function whiteheadDouble(strands: number, word: readonly number[], clasp: number): Diagram {
  const doubled = word.flatMap((letter) => [0, -1, 1, 0].map((shift) => 2 * letter + Math.sign(letter) * shift));
  const partner = new Int32Array(4 * (doubled.length + 2));
  const join = (s: number, t: number) => ([partner[s], partner[t]] = [t, s]);
  /** The slots of a crossing: south-west, south-east, north-east and north-west. */
  const corners = (crossing: number, sign: number) =>
    [0, 1, 2, 3].map((corner) => 4 * crossing + ((corner + (sign > 0 ? 3 : 0)) % 4));
  const [west, east] = [0, 1].map((index) => corners(doubled.length + index, clasp));
  join(west[1], east[0]);
  join(west[2], east[3]);
  const [bottom, top] = [
    [west[0], east[1]],
    [west[3], east[2]],
  ];
  doubled.forEach((letter, crossing) => {
    const slots = corners(crossing, letter);
    for (const side of [0, 1]) {
      const strand = Math.abs(letter) - 1 + side;
      if (top[strand] === undefined) bottom[strand] = slots[side];
      else join(top[strand], slots[side]);
      top[strand] = slots[3 - side];
    }
  });
  for (let strand = 0; strand < 2 * strands; strand++) join(top[strand], bottom[strand]);
  return diagramFromSlots(partner, [0]);
}
