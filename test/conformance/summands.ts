/** Expected strings and wedges, and those that were found, as lists that can be compared. */
import type { Coefficients } from '../../src/algebra/coefficients.js';
import type { CellDiagram } from '../../src/homotopy/cell-diagram.js';
import { decompose } from '../../src/homotopy/decompose.js';
import type { Summand } from '../../src/homotopy/stable-type.js';
import { walkText } from '../../src/homotopy/words.js';

export type Counted = [text: string, count: number];

function tally(entries: Counted[]): Counted[] {
  const counts = new Map<string, number>();
  for (const [text, count] of entries) counts.set(text, count + (counts.get(text) ?? 0));
  return [...counts].sort();
}

/** Each walk from a fixed one of its ends. Mod 4 a walk falls apart at each edge of order 4 or more. */
export function visibleStrings(strings: Counted[], coefficients: Coefficients): Counted[] {
  const pieces = (walk: string) => (coefficients === 'integral' ? [walk] : walk.split(/ (?!2 )\d+ /));
  const fromEitherEnd = (walk: string) => [walk, walk.split(' ').reverse().join(' ')].sort()[0];
  return tally(strings.flatMap(([walk, count]) => pieces(walk).map((piece): Counted => [fromEitherEnd(piece), count])));
}

/** Without the Moore spaces of odd order. */
export function stringsOf(diagram: CellDiagram): Counted[] {
  const strings = decompose(diagram)
    .words.filter(({ word }) => !word.monodromy && word.letters.every(({ order }) => order % 2 === 0))
    .map(({ word, count }): Counted => [walkText(word), count]);
  return visibleStrings(strings, 'integral');
}

/** Reads `X(η2)[5] ∨ 2 S[7]`. Mod 4 a Moore space of order 4, 8, … is two spheres, and one of odd order is nothing. */
export function visibleWedge(wedge: string, coefficients: Coefficients): Counted[] {
  const summands = wedge.split(' ∨ ').flatMap((term): Counted[] => {
    if (term === '…') return [];
    const [text, count = 1] = term.split(' ').reverse();
    const [, order, degree] = /^M\((\d+)\)\[(.*)\]$/.exec(text)?.map(Number) ?? [];
    if (coefficients === 'integral' || order === undefined || order === 2) return [[text, Number(count)]];
    return order % 2 === 1 ? [] : [degree, degree + 1].map((cell) => [`S[${cell}]`, Number(count)]);
  });
  return tally(summands);
}

export function isSphereOrMoore({ name }: Summand): boolean {
  return name === 'S' || name.startsWith('M(');
}

export function wedgeOf(summands: Summand[]): Counted[] {
  return tally(summands.map(({ name, degree, count }) => [`${name}[${degree}]`, count]));
}
