/**
 * Reads Sq² between surviving cells from the frames of the original category, so that no frame is ever updated for an
 * object that gets cancelled.
 *
 * A cocycle φ is assembled in a new object y by sliding its objects x over y one at a time. Each slide adds to o(z, y)
 *
 *     o(z,x) + Σ_a C(n(z,a),2)·n(a,x)·n(a,y) + Σ_{a′<a} n(z,a)·n(a,y)·n(z,a′)·n(a′,x),
 *
 * and at the end o(·, y) is a cocycle that represents Sq²φ. It is then evaluated on cycles.
 */
import { chooseTwo } from '../algebra/coefficients.js';
import { type SparseMatrix, transpose } from '../algebra/sparse-matrix.js';
import type { Arc } from '../homotopy/cell-diagram.js';
import { allocateInts } from '../support/int-list.js';

/** Cochains or chains mod 2, side by side: that of `cells[i]` is bit `i % 32` of `words[i >> 5][object]`. */
export interface Classes {
  cells: number[];
  words: Int32Array[];
}

export interface SquareToRead {
  /** The degree of the cocycles. The cycles are two higher. */
  degree: number;
  cocycles: Classes;
  cycles: Classes;
}

/**
 * Three consecutive degrees of a category in compact form. Whatever lies on no path from an object of a cocycle to an
 * object of a cycle may be left out.
 */
export interface FramedSlice {
  /** The coboundary from the bottom degree to the middle one. */
  lower: SparseMatrix;
  /** The coboundary from the middle degree to the top one. */
  upper: SparseMatrix;
  /** Row x has an entry in column z where o(z, x) = 1. */
  frames: Pick<SparseMatrix, 'start' | 'column'>;
}

/** Non-zero at the objects that occur in any of the classes. */
export function supportOf({ words }: Classes): Int32Array {
  return words.reduce((union, word) => union.map((bits, object) => bits | word[object]));
}

export function readSquares(slice: FramedSlice, { cocycles, cycles }: SquareToRead): Arc[] {
  const intoTop = transpose(slice.upper);
  const arcs: Arc[] = [];
  cocycles.words.forEach((word, wordIndex) => {
    const square = squareOf(word, slice, intoTop);
    cycles.cells.forEach((upper, index) => {
      const cycle = cycles.words[index >> 5];
      let values = 0;
      for (let z = 0; z < square.length; z++) values ^= square[z] & -((cycle[z] >> index) & 1);
      for (let bit = 0; bit < 32; bit++)
        if ((values >> bit) & 1) arcs.push([cocycles.cells[32 * wordIndex + bit], upper]);
    });
  });
  return arcs;
}

/** o(·, y), for 32 cocycles at once. */
function squareOf(cocycles: Int32Array, { lower, upper, frames }: FramedSlice, intoTop: SparseMatrix): Int32Array {
  const square = allocateInts(upper.columnCount);
  /** n(a, y) mod 2. */
  const incidence = allocateInts(lower.columnCount);
  for (let x = 0; x < cocycles.length; x++) {
    const present = cocycles[x];
    if (present === 0) continue;
    for (let at = frames.start[x]; at < frames.start[x + 1]; at++) square[frames.column[at]] ^= present;
    for (let at = lower.start[x]; at < lower.start[x + 1]; at++) {
      if ((lower.value[at] & 1) === 0) continue;
      const a = lower.column[at];
      for (let up = upper.start[a]; up < upper.start[a + 1]; up++) {
        const z = upper.column[up];
        let correction = incidence[a] & -chooseTwo(upper.value[up]);
        if (upper.value[up] & 1) {
          for (let later = intoTop.start[z + 1] - 1; intoTop.column[later] > a; later--) {
            correction ^= incidence[intoTop.column[later]] & -(intoTop.value[later] & 1);
          }
        }
        square[z] ^= correction & present;
      }
    }
    for (let at = lower.start[x]; at < lower.start[x + 1]; at++) {
      incidence[lower.column[at]] ^= present & -(lower.value[at] & 1);
    }
  }
  return square;
}
