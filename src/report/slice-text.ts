/** s and its refinements for the terminal, with what they prove. */
import { diagramFromPD, writhe } from '../link/diagram.js';
import type { SRecord } from '../pipeline/slice.js';
import { plural } from '../support/units.js';
import { printable, shortened } from './user-text.js';

export function renderSliceText(record: SRecord, ascii: boolean): string {
  const { name, pd, notes = [], s, sq1, sq2, sOverQ, sOverPrime, sliceGenusAtLeast } = record;
  const [one, two, f2, four] = ascii
    ? ['Sq1', 'Sq2', 'F2', '(r+, s+, r-, s-)']
    : ['Sq¹', 'Sq²', 'F₂', '(r₊, s₊, r₋, s₋)'];
  const plain: [string, number[]][] = [
    [`s over ${f2}`, [s]],
    ['s over Q', [sOverQ]],
    ...(sOverPrime ? [[`s over F${sOverPrime.prime}`, [sOverPrime.s]] as [string, number[]]] : []),
  ];
  const refined: [string, number[]][] = [
    [`the ${one} refinement`, sq1],
    [`the ${two} refinement`, sq2],
  ];
  const rows = [
    ...plain.map(([label, [value]]) => [label, String(value)]),
    ...[sq1, sq2].map((values, index) => [`${[one, two][index]} refinement ${four}`, `(${values.join(', ')})`]),
  ];
  const width = Math.max(...rows.map(([label]) => label.length));
  const attains = ([, values]: [string, number[]]): boolean =>
    values.some((value) => Math.abs(value) === 2 * sliceGenusAtLeast);
  const byS = plain.find(attains);
  const reasons = (byS ? [byS] : refined.filter(attains)).map(([label]) => label).join(' and by ');
  const conclusion =
    sliceGenusAtLeast === 0
      ? ['All are zero, so they say nothing of the slice genus: the knot may or may not be slice.']
      : [
          `The smooth slice genus is at least ${sliceGenusAtLeast}, by ${reasons}. So the knot is not smoothly slice.`,
          ...(byS
            ? []
            : [
                `That beats s over these fields, which gives ${Math.max(...plain.map(([, [value]]) => Math.abs(value))) / 2}.`,
              ]),
        ];
  const diagram = diagramFromPD(pd);
  return [
    `${shortened(printable(name, ascii), 60)}: ${plural(diagram.crossings.length, 'crossing')}, writhe ${writhe(diagram)}`,
    ...notes.map((note) => printable(note, ascii)),
    '',
    ...rows.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`),
    '',
    ...conclusion,
    '',
  ].join('\n');
}
