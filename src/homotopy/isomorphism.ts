import type { CellDiagram } from './cell-diagram.js';
import { operationRanks } from './operations.js';

/** A text that isomorphic cell diagrams share: their cells, their edges and the ranks of their operations. */
export function isomorphismClass(diagram: CellDiagram): string {
  const { cells, edges } = diagram;
  const groups = [cells.map(String).sort(), edges.map(([lower, , order]) => `${cells[lower]}:${order}`).sort()];
  return JSON.stringify([groups, operationRanks(diagram)]);
}
