/** Random wedges of strings and bands, and changes of basis that hide them. */
import type { ElementaryDivisor } from '../../src/algebra/elementary-divisors.js';
import type { CellDiagram } from '../../src/homotopy/cell-diagram.js';
import { degreesAlong, diagramOfWord, type Letter, reversed, walkText, type Word } from '../../src/homotopy/words.js';
import type { Random } from '../../src/support/random.js';

/** Every indecomposable automorphism of F₂, F₂² and F₂³. */
const MONODROMIES: ElementaryDivisor[] = [
  ...[1, 2, 3].map((power) => ({ irreducible: 0b11n, power })),
  ...[0b111n, 0b1011n, 0b1101n].map((irreducible) => ({ irreducible, power: 1 })),
];

/** The word of a walk such as `[3] 2 [2] arc [4]`. */
export function wordOf(walk: string, monodromy?: ElementaryDivisor): Word {
  const [degrees, orders] = [0, 1].map((parity) => walk.split(' ').filter((_, index) => index % 2 === parity));
  const degree = (index: number) => Number(degrees[index].slice(1, -1));
  const letters = orders.map((order, index) => ({
    rise: degree(index + 1) - degree(index),
    order: Number(order) || 0,
  }));
  return { start: degree(0), letters, monodromy };
}

export function wedge(diagrams: CellDiagram[]): CellDiagram {
  const sum: CellDiagram = { cells: [], edges: [], sq2: [] };
  for (const { cells, edges, sq2 } of diagrams) {
    const shift = sum.cells.length;
    sum.cells.push(...cells);
    for (const [lower, upper, order] of edges) sum.edges.push([lower + shift, upper + shift, order]);
    for (const [lower, upper] of sq2) sum.sq2.push([lower + shift, upper + shift]);
  }
  return sum;
}

export function wedgeOfWalks(...walks: string[]): CellDiagram {
  return wedge(walks.map((walk) => diagramOfWord(wordOf(walk))));
}

/** A walk in the degrees below `width`. It stops early if it has nowhere to go. */
function randomWalk(random: Random, width: number, length: number, arcParity: number, orders: number[]): Word {
  const start = random.below(width);
  const letters: Letter[] = [];
  for (let degree = start; letters.length < length; degree += letters.at(-1)!.rise) {
    const isArc = letters.length % 2 === arcParity;
    const rises = (isArc ? [2, -2] : [1, -1]).filter((rise) => degree + rise >= 0 && degree + rise < width);
    if (rises.length === 0) break;
    letters.push({ rise: random.pick(rises), order: isArc ? 0 : random.pick(orders) });
  }
  return { start, letters };
}

function rotations({ start, letters }: Word): Word[] {
  const degrees = degreesAlong({ start, letters });
  return letters.map((_, turn) => ({
    start: degrees[turn],
    letters: [...letters.slice(turn), ...letters.slice(0, turn)],
  }));
}

function randomBand(random: Random, width: number, orders: number[]): Word {
  for (;;) {
    const walk = randomWalk(random, width, random.pick([4, 4, 6, 8, 12]), 0, orders);
    if (walk.letters[0].rise < 0 || degreesAlong(walk).at(-1) !== walk.start) continue;
    if (new Set(rotations(walk).map(walkText)).size === walk.letters.length)
      return { ...walk, monodromy: random.pick(MONODROMIES) };
  }
}

/** Strings, Moore spaces of odd order, bands if the width allows them, and repeats. */
export function randomWords(random: Random, width: number, count: number, orders = [2, 2, 4, 8]): Word[] {
  const words: Word[] = [];
  while (words.length < count) {
    const kind = random.below(10);
    const earlier = words.length > 0 ? random.pick(words) : undefined;
    if (kind === 0)
      words.push({ start: random.below(width - 1), letters: [{ rise: 1, order: random.pick([3, 5, 9]) }] });
    else if (kind === 1 && earlier) words.push(earlier);
    else if (kind === 2 && earlier?.monodromy) words.push({ ...earlier, monodromy: random.pick(MONODROMIES) });
    else if (kind < 5 && width >= 4) words.push(randomBand(random, width, orders));
    else words.push(randomWalk(random, width, random.below(9), random.below(2), orders));
  }
  return words;
}

/** The divisor of the inverse map. */
export function inverse({ irreducible, power }: ElementaryDivisor): ElementaryDivisor {
  return { irreducible: BigInt(`0b${[...irreducible.toString(2)].reverse().join('')}`), power };
}

/** The same text for every spelling of a word, found by trying them all. */
export function classOfWord(word: Word): string {
  const { monodromy } = word;
  if (monodromy === undefined) return [word, reversed(word)].map(walkText).sort()[0];
  const spellings = (walk: Word, { irreducible, power }: ElementaryDivisor) =>
    rotations(walk).map((rotation) => `${walkText(rotation)} ${irreducible}^${power}`);
  return [...spellings(word, monodromy), ...spellings(reversed(word), inverse(monodromy))].sort()[0];
}

/** An isomorphic diagram: cells are added to others wherever that keeps the edges, and then all are renumbered. */
export function scrambled({ cells, edges, sq2 }: CellDiagram, random: Random, attempts: number): CellDiagram {
  const height = cells.map(() => 0);
  const partner = cells.map(() => -1);
  const odd = new Set(edges.filter(([, , order]) => order % 2 === 1).flatMap(([lower, upper]) => [lower, upper]));
  for (const [lower, upper, order] of edges) {
    [height[lower], height[upper]] = [1 / order, -1 / order];
    [partner[lower], partner[upper]] = [upper, lower];
  }
  const even = [...cells.keys()].filter((cell) => !odd.has(cell));
  const inDegree = new Map(
    [...new Set(cells)].map((degree) => [degree, even.filter((cell) => cells[cell] === degree)]),
  );
  const square = cells.map(() => new Uint8Array(cells.length));
  for (const [lower, upper] of sq2) square[lower][upper] ^= 1;
  const add = (added: number, changed: number) => {
    for (const upper of inDegree.get(cells[added] + 2) ?? []) square[changed][upper] ^= square[added][upper];
    for (const lower of inDegree.get(cells[added] - 2) ?? []) square[lower][added] ^= square[lower][changed];
  };
  for (let attempt = 0; attempt < attempts && even.length > 0; attempt++) {
    const changed = random.pick(even);
    const added = random.pick(inDegree.get(cells[changed])!);
    if (added === changed || height[added] > height[changed]) continue;
    add(added, changed);
    if (height[added] === height[changed] && height[added] !== 0) add(partner[added], partner[changed]);
  }
  const place = random.shuffled([...cells.keys()]);
  const result: CellDiagram = { cells: [...cells], edges: [], sq2: [] };
  cells.forEach((degree, cell) => (result.cells[place[cell]] = degree));
  for (const [lower, upper, order] of random.shuffled(edges)) result.edges.push([place[lower], place[upper], order]);
  square.forEach((row, lower) => row.forEach((bit, upper) => bit && result.sq2.push([place[lower], place[upper]])));
  return result;
}
