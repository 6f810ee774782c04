/** What two records of one link must share, whatever the method, the arithmetic and the basis. */
import type { CellDiagram } from '../src/homotopy/cell-diagram.js';
import { type Composite, SteenrodAction } from '../src/homotopy/operations.js';
import type { ResultRecord } from '../src/pipeline/record.js';

/** The empty composite is the identity: its rank is the dimension of the cohomology mod 2. */
const COMPOSITES: readonly Composite[] = [[], [1], [2], [2, 1], [1, 2], [2, 2]];

/** The ranks of the Steenrod operations in each bidegree, as text. A mirror's record is turned back by duality. */
export function invariantsOf({ degrees }: ResultRecord, mirrored: boolean): string {
  const lines = degrees.flatMap(({ q, ...diagram }) => {
    const odd = new Set(diagram.edges.flatMap(([lower, upper, order]) => (order % 2 === 1 ? [lower, upper] : [])));
    const shown = mirrored ? dual(diagram) : diagram;
    const action = new SteenrodAction(shown);
    return action.degrees().flatMap((degree) => {
      const ranks = COMPOSITES.map((composite) => action.rank(composite, degree));
      ranks[0] -= [...odd].filter((cell) => shown.cells[cell] === degree).length;
      return ranks[0] === 0 ? [] : [`${mirrored ? -q : q} ${degree}: ${ranks.join(' ')}`];
    });
  });
  return lines.sort().join('\n');
}

/** The Spanier–Whitehead dual. Sq¹ and Sq² are their own conjugates, so they are simply transposed. */
function dual({ cells, edges, sq2 }: CellDiagram): CellDiagram {
  return {
    cells: cells.map((degree) => 0 - degree),
    edges: edges.map(([lower, upper, order]) => [upper, lower, order]),
    sq2: sq2.map(([lower, upper]) => [upper, lower]),
  };
}
