import { allocateInts } from '../support/int-list.js';

/**
 * Compressed rows. The entries of row r are at the places `start[r]` up to `start[r + 1]` of `column` and `value`, in
 * any order, with no column twice and no value 0. For a coboundary, rows are lower objects and columns upper ones.
 */
export interface SparseMatrix {
  columnCount: number;
  start: Int32Array;
  column: Int32Array;
  value: Int32Array;
}

export function rowCount(matrix: SparseMatrix): number {
  return matrix.start.length - 1;
}

/** The transpose. Its rows have ascending columns. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  const rows = rowCount(matrix);
  const size = matrix.start[rows];
  const start = allocateInts(matrix.columnCount + 1);
  for (let at = 0; at < size; at++) start[matrix.column[at] + 1]++;
  for (let index = 0; index < matrix.columnCount; index++) start[index + 1] += start[index];
  const [next, column, value] = [start.slice(), allocateInts(size), allocateInts(size)];
  for (let row = 0; row < rows; row++) {
    for (let at = matrix.start[row]; at < matrix.start[row + 1]; at++) {
      const place = next[matrix.column[at]]++;
      column[place] = row;
      value[place] = matrix.value[at];
    }
  }
  return { columnCount: rows, start, column, value };
}
