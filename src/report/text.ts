/** A result for the terminal: the Khovanov table, and the squares. */
import type { CohomologyGroup } from '../homotopy/cell-diagram.js';
import { SteenrodAction } from '../homotopy/operations.js';
import { diagramFromPD, writhe } from '../link/diagram.js';
import type { DegreeRecord, ResultRecord } from '../pipeline/record.js';
import { plural } from '../support/units.js';

const WIDTH = 100;

export function renderText(record: ResultRecord): string {
  const diagram = diagramFromPD(record.pd);
  const size = `${plural(diagram.crossings.length, 'crossing')}, ${plural(diagram.components.length, 'component')}`;
  const theory = record.reduced
    ? `Reduced Khovanov cohomology (component ${record.component} marked)`
    : 'Khovanov cohomology';
  const heading = `${record.name}: ${size}, writhe ${writhe(diagram)}`;
  if (record.degrees.length === 0) return `${heading}\n\n${theory} is zero at q = ${record.onlyQ?.join(', ')}.\n`;
  const ring = record.coefficients === 'integral' ? 'Z' : 'F₂, as dimensions (mod 4 arithmetic)';
  const squares = record.degrees.flatMap(squareLines);
  return [
    heading,
    '',
    `${theory} over ${ring}${record.onlyQ ? `, only at q = ${record.onlyQ.join(', ')}` : ''}`,
    ...table(record.degrees),
    ...(squares.length > 0 ? ['Non-zero Sq²', ...squares] : ['Sq² is zero in these degrees.']),
    ...verificationLines(record),
    '',
  ].join('\n');
}

function groupName({ rank, torsion }: CohomologyGroup): string {
  const power = (base: string, count: number): string => (count > 1 ? `${base}^${count}` : base);
  const cyclic = [...new Set(torsion)].map((order) =>
    power(`Z${order}`, torsion.filter((other) => other === order).length),
  );
  return [...(rank > 0 ? [power('Z', rank)] : []), ...cyclic].join('+');
}

function entry({ cohomology, cells }: DegreeRecord, degree: number): string {
  if (cohomology === undefined) return String(cells.filter((other) => other === degree).length || '');
  const group = cohomology.find((other) => other.degree === degree);
  return group ? groupName(group) : '';
}

/** The table, in as many blocks of columns as the width needs. */
function table(degrees: DegreeRecord[]): string[] {
  const rows = degrees.toReversed();
  const lowest = Math.min(...rows.map(({ cells }) => cells[0]));
  const highest = Math.max(...rows.map(({ cells }) => cells[cells.length - 1]));
  const blocks: string[][] = [];
  for (let degree = lowest; degree <= highest; degree++) {
    const column = [String(degree), ...rows.map((row) => entry(row, degree))];
    const width = Math.max(...column.map((text) => text.length)) + 2;
    if (blocks.length === 0 || blocks[blocks.length - 1][0].length + width > WIDTH) {
      blocks.push(['q\\h', ...rows.map(({ q }) => String(q))].map((label) => `${label.padStart(5)} |`));
    }
    blocks.push(blocks.pop()!.map((line, index) => line + column[index].padStart(width)));
  }
  return blocks.flatMap((block) => [...block.map((line) => line.trimEnd()).filter((line) => !line.endsWith('|')), '']);
}

function squareLines(record: DegreeRecord): string[] {
  const action = new SteenrodAction(record);
  return action
    .degrees()
    .filter((degree) => action.rank([2], degree) > 0)
    .map((degree) => `  q = ${record.q}: from degree ${degree} to ${degree + 2}, rank ${action.rank([2], degree)}`);
}

function verificationLines({ verified }: ResultRecord): string[] {
  if (verified === undefined) return [];
  const { method, checked, unchecked } = verified;
  return [
    '',
    ...(checked.length > 0 ? [`Confirmed by the ${method} method at q = ${checked.join(', ')}.`] : []),
    ...(unchecked.length > 0
      ? [`Not checked at q = ${unchecked.join(', ')}: the ${method} does not fit the memory budget.`]
      : []),
  ];
}
