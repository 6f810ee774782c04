import type { Coefficients } from '../../src/algebra/coefficients.js';
import { type CellDiagram, cohomology, type CohomologyGroup } from '../../src/homotopy/cell-diagram.js';
import { operationRanks } from '../../src/homotopy/operations.js';

/** What some coefficients can see of integral groups. Mod 4 that is `[degree, dimension over F₂, rank of Sq¹]`. */
export function visibleGroups(groups: CohomologyGroup[], coefficients: Coefficients): unknown[][] {
  if (coefficients === 'integral') {
    return groups
      .toSorted((a, b) => a.degree - b.degree)
      .map(({ degree, rank, torsion }) => [degree, rank, torsion.toSorted((a, b) => a - b)]);
  }
  const inDegree = (degree: number) => groups.find((group) => group.degree === degree) ?? { rank: 0, torsion: [] };
  return [...new Set(groups.flatMap(({ degree }) => [degree - 1, degree]))]
    .sort((a, b) => a - b)
    .map((degree) => {
      const [here, above] = [inDegree(degree), inDegree(degree + 1)];
      const even = [...here.torsion, ...above.torsion].filter((order) => order % 2 === 0);
      return [degree, here.rank + even.length, above.torsion.filter((order) => order === 2).length];
    })
    .filter(([, dimension]) => dimension > 0);
}

/** What does not depend on the basis, for each q at which the coefficients see anything. */
export function invariants(diagrams: Iterable<[number, CellDiagram]>, coefficients: Coefficients = 'integral') {
  return [...diagrams]
    .map(([q, cells]) => ({ q, groups: visibleGroups(cohomology(cells), coefficients), ranks: operationRanks(cells) }))
    .filter(({ groups }) => groups.length > 0)
    .sort((a, b) => a.q - b.q);
}
